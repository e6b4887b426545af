import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { LINUX, needs, program, recordsIn, shell, start, until } from "../helpers/shell.js";

for (const [input, flags, expected] of [
  [String.raw`start\nframe 3 of 8\rframe 6 of 8\r`, String.raw`'frame (?<n>\d+) of (?<total>\d+)'`, { n: 6, total: 8 }],
  [String.raw`ok a\r\nskip\r\nok b`, "'^(ok|$)'", { n: 2, total: null }],
  [
    String.raw`got 1.5M a\ngot 512k b\033\n`,
    String.raw`'got (?P<n>\S+) (?<desc>.*)' --update --bytes`,
    { n: 2097152, desc: "b\\x1b" },
  ],
  [
    String.raw`length 01:40\nat 00:01:23.4\nat N/A\n`,
    String.raw`'length (?<total>\S+)|at (?<n>\S+)'`,
    { n: 83.4, total: 100 },
  ],
]) {
  test(`--regex ${flags}`, async () => {
    const { records, status } = await shell(
      `printf '${input}' >in; tqdm --display json --regex ${flags} <in | cmp - in`,
    );
    assert.deepEqual([status, records.at(-1)], [0, { ...records.at(-1), ...expected }]);
  });
}

test("a runaway pattern is dropped while the data flows on", async () => {
  const { out, err, status } = await shell(
    "(echo aa; printf 'a%.0s' $(seq 60); echo '!'; seq 99999) | tqdm --regex '^(a+)+$' | wc -l",
  );
  assert.deepEqual([out, status, err.match(/is dropped/g).length], ["100001\n", 0, 1]);
  assert.match(err, /\n1it /);
});

test("--sync counts only after the disk has answered", needs("strace"), async () => {
  const traced = "strace -f -qq -o /dev/null -e trace=fdatasync -e inject=fdatasync";
  const copy = "tqdm --bytes --sync --display json in >out";
  const failed = await shell(`seq 99999 >in; ${traced}:error=EIO ${copy}`);
  assert.deepEqual([failed.status, failed.records.at(-1).n], [1, 0]);
});

test("--sync copies and counts everything", async () => {
  const whole = await shell("seq 999999 >in; tqdm --bytes --sync --display json in >out && cmp in out");
  assert.deepEqual([whole.status, whole.records.at(-1).n], [0, 6888888]);
});

test("--progress_file follows the job, whatever mininterval says", async () => {
  const run = start("(seq 5; cat) | tqdm --total 9 --mininterval 99 --progress_file p --null; ls -A");
  await until(() => existsSync(`${run.cwd}/p`) && /5\/9 \[00:0[1-9]/.test(readFileSync(`${run.cwd}/p`, "utf8")));
  run.child.stdin.end("6\n");
  assert.equal((await run.ended).out, "p\n");
  assert.match(readFileSync(`${run.cwd}/p`, "utf8"), /^ 67%.* 6\/9 .*\]\n$/);
});

test("a progress file never costs the job or its data", async () => {
  for (const [path, status, message] of [
    ["no/p", 0, /can't write/],
    ["fifo", 0, /not a regular file/],
    ["a", 2, /choose another/],
  ]) {
    const result = await shell(
      `seq 3 >a; mkfifo fifo; tqdm --display none --progress_file ${path} a; echo $?; cat a; test -p fifo`,
    );
    assert.deepEqual([result.out, result.status, result.frames.length], [`1\n2\n3\n${status}\n1\n2\n3\n`, 0, 1]);
    assert.match(result.err, message);
  }
});

test("the library's bars share a progress file", async () => {
  const { out } = await program(`import { Tqdm } from "tqdm-node"; import { readFileSync } from "node:fs";
    const bars = ["a", "b"].map((desc) => new Tqdm({ desc, progressFile: "p", barFormat: "{desc} {n}" }));
    for (const bar of bars) { bar.update(); bar.close(); }
    process.stdout.write(readFileSync("p"));`);
  assert.equal(out, "a 1\nb 1\n");
});

test("--pid follows a process until it exits", LINUX, async () => {
  const run = start(
    "exec 3<&0; head -c 1000 /dev/zero >big; (head -c 400 >/dev/null; read -r _ <&3) <big & tqdm --pid $! --display json",
  );
  await until(() => recordsIn(run.err).some(({ desc, n, total }) => desc === "big" && n === 400 && total === 1000));
  run.child.stdin.end();
  assert.equal((await run.ended).status, 0);
});

test("--pid names a process that doesn't exist", LINUX, async () => {
  const missing = await shell("tqdm --pid 999999999");
  assert.deepEqual(
    [missing.status, missing.frames],
    [1, ["tqdm: there is no process 999999999; find its number with pgrep"]],
  );
});

const TASKBAR = "tqdm --taskbar --total 4 --mininterval 0";

for (const [ending, script] of [
  ["the input ends", `seq 2 | ${TASKBAR} --display bar`],
  ["a write fails", `seq 2 | ${TASKBAR} --display bar >/dev/full`],
  ["the reader leaves", `yes | ${TASKBAR} --display bar | head -1`],
]) {
  test(`--taskbar is cleared when ${ending}`, async () => {
    assert.match((await shell(script)).err, /\x1b\]9;4;1;\d+\x1b\\.*\x1b\]9;4;0;0\x1b\\(?!.*9;4)/s);
  });
}

test("--taskbar is cleared on a signal", async () => {
  const run = start(`exec ${TASKBAR} --display bar`);
  await until(() => run.err.includes("9;4;1"));
  run.child.kill("SIGTERM");
  assert.match((await run.ended).err, /\x1b\]9;4;0;0\x1b\\$/);
});

test("--taskbar stays out of logs", async () => {
  assert.match((await shell(`seq 2 | ${TASKBAR}`)).err, /^[^\x1b]* 2\/4 [^\x1b]*$/);
});

test("--taskbar is wrapped for tmux to pass on", async () => {
  const { err } = await shell(`seq 2 | TMUX=1 ${TASKBAR} --display bar`);
  assert.ok(err.endsWith("\x1bPtmux;\x1b\x1b]9;4;0;0\x1b\x1b\\\x1b\\"), JSON.stringify(err));
});
