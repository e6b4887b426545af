import assert from "node:assert/strict";
import { test } from "node:test";
import { own, record } from "../../helpers/frames.js";
import { folder, needs, shell, start, until } from "../../helpers/shell.js";
import { TMUX, terminal } from "../../helpers/tmux.js";

const collect = (input, flags = "") =>
  shell(`<in tqdm --collect --display json ${flags}`, { cwd: folder({ in: input }) });
const sum = ({ records }) => [records.at(-1).n, records.at(-1).total, records.at(-1).status];

const running = record({ total: 5 });
const finished = record({ n: 5, total: 5, status: "done" });
const finishedBars = ({ records }) => records.filter(({ status }) => status === "done").map(({ desc }) => desc);

for (const [behaviour, lines, n, names] of [
  [
    "hosts' ids don't collide",
    ["[pod/one] " + running, "[pod/two] " + running, "[pod/one] " + finished, "[pod/two] " + finished],
    10,
    ["[pod/one]", "[pod/two]"],
  ],
  [
    "timestamps don't split a bar",
    [`[pod/one] 2026-01-01T10:00:00.1Z ${running}`, `[pod/one] 2026-01-01T10:00:09.7Z ${finished}`],
    5,
    ["[pod/one]"],
  ],
  ["a repeated last record counts once", [running, finished, finished], 5, ["a"]],
]) {
  test(behaviour, async () => {
    const result = await collect(lines.join(""));
    assert.deepEqual(sum(result), [n, n, "done"]);
    assert.deepEqual(finishedBars(result), [...names, "total"]);
  });
}

test("a failed sender shows in the sum", async () => {
  assert.deepEqual(sum(await collect(record({ status: "failed", total: 3 }))), [1, 3, "failed"]);
});

test("a sender that is cut off shows in the sum", async () => {
  assert.deepEqual(sum(await collect(record(), "--total 9")), [1, 9, "cancelled"]);
});

test("past 10,000 open bars there is one warning, and the sum stays exact", async () => {
  const ids = Array.from({ length: 10_500 }, (_, id) => id);
  const input =
    ids.map((id) => record({ id })).join("") + ids.map((id) => record({ id, n: 3, total: 3, status: "done" })).join("");
  const result = await collect(input, "--display lines --leave false --progress_file p; tail -1 p");
  assert.equal(result.err.match(/over 10,000/g).length, 1);
  assert.match(result.out, / 31500\/31500 /);
});

test("a prompt is passed on without waiting for its newline", async () => {
  const run = start("tqdm --collect");
  run.child.stdin.write("Password: ");
  await until(() => run.out === "Password: ");
  run.child.stdin.end();
  assert.equal((await run.ended).out, "Password: ");
});

test("a pattern with an id makes a bar for each", TMUX, async (t) => {
  const lines = "echo w1 2/4; echo w2 1/4; gate go; echo w1 4/4; echo w1 4/4";
  const screen = terminal(
    t,
    String.raw`(${lines}) | tqdm --null --bar_format '{desc} {n}/{total}' --regex '(?<id>w\d) (?<n>\d+)/(?<total>\d+)'; echo end`,
  );
  await screen.shows(/^total 3\/8\nw1 2\/4\nw2 1\/4$/);
  screen.open("go");
  await screen.shows(/^w1 4\/4\nw2 1\/4\ntotal 5\/8\nend$/);
});

test("records ride on GNU parallel", needs("parallel"), async () => {
  const job = "seq {}00 | tqdm --total {}00 --display json --null 2>&1; echo finished";
  const result = await shell(
    `HOME=$PWD parallel --tag --line-buffer '${job}' ::: 1 2 3 | tqdm --collect --display json | sort`,
  );
  assert.deepEqual([result.out, sum(result)], ["1\tfinished\n2\tfinished\n3\tfinished\n", [600, 600, "done"]]);
});

test("a record in the middle of a line of data takes none of it", async () => {
  const result = await collect(`é12${record()}705\n${own()}result: ${own({ n: 2 })}42\n`);
  assert.deepEqual([result.out, sum(result)[0]], ["é12705\nresult: 42\n", 3]);
});

test("an id that comes back replaces its share of the sum", async () => {
  const done = record({ n: 10, total: 10, status: "done" });
  assert.deepEqual(sum(await collect(done + record({ n: 9, total: 10 }))), [10, 10, "done"]);
  assert.deepEqual(sum(await collect(record({ n: 4, total: 10, status: "failed" }) + done)), [10, 10, "done"]);
  assert.deepEqual(sum(await collect(`[  1.001] h: ${record()}[  2.001] h: ${done}`)), [10, 10, "done"]);
  const pattern = String.raw`'(?<id>\w) (?<n>\d+)(/(?<total>\d+))?'`;
  assert.deepEqual(
    sum(await shell(`printf 'a 10/10\\na 10/20\\na 20\\na 20\\n' | tqdm --display json --regex ${pattern}`)),
    [20, 20, "done"],
  );
});

test("a transport's prefix is dropped from a bar's first record, among other hosts' lines", async () => {
  assert.equal((await collect(`a: ${own()}b: hello\na: ${own({ status: "done" })}`)).out, "b: hello\n");
});

test("output doesn't wait for ever behind text that may be a prefix", async () => {
  const run = start("tqdm --collect");
  run.child.stdin.write(`result: ${own()}42\n`);
  await until(() => run.out === "result: 42\n");
  run.child.stdin.end();
  assert.equal((await run.ended).status, 0);
});
