import assert from "node:assert/strict";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { feed, Tqdm } from "../../src/index.js";
import { COMMAND, folder, ROOT, shell, start, until } from "../helpers/shell.js";
import { TMUX, terminal } from "../helpers/tmux.js";

const CHILD = `import { existsSync } from "node:fs"; import { Tqdm } from "tqdm-node";
  const desc = process.argv[2];
  const bar = new Tqdm({ desc, barFormat: "{desc} {n}", mininterval: 0 });
  bar.update();
  while (!existsSync(desc + ".open")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  if (desc === "doomed") process.kill(process.pid, "SIGKILL");
  bar.update(); bar.close(); console.log(desc, "says hi");`;
const files = { "child.mjs": CHILD };

test("--exec keeps the output and the status", async () => {
  const result = await shell("tqdm --exec -- sh -c 'cat; echo err >&2; exit 7' <<<in");
  assert.deepEqual([result.status, result.out, result.frames[0]], [7, "in\n", "err"]);
  assert.match(result.last, /exit status 7$/);
});

test("--exec dies by the signal that killed its command", async () => {
  assert.equal((await shell("exec tqdm --exec -- sh -c 'kill -TERM $$'")).signal, "SIGTERM");
});

test("--exec names a command that doesn't exist", async () => {
  const { status, frames } = await shell("tqdm --exec -- nope");
  assert.deepEqual(
    [status, frames[0]],
    [127, `tqdm: can't run "nope": there is no such command; check its name and PATH`],
  );
});

test("--exec forwards a signal, once", async () => {
  const child = `node -e 'let seen = 0; process.on("SIGINT", () => seen++ || setTimeout(() => process.exit(40 + seen), 500)); console.log("up"); setInterval(() => {}, 1e3)'`;
  for (const toGroup of [false, true]) {
    const run = start(`exec tqdm --display json --exec -- ${child}`);
    await until(() => run.out && run.err);
    process.kill(toGroup ? -run.child.pid : run.child.pid, "SIGINT");
    assert.equal((await run.ended).status, 41);
  }
});

test("--exec nests its descendants' bars, and prints their output above", TMUX, async (t) => {
  const script = `echo out; echo err >/dev/stderr; node child.mjs lib & gate second; (seq 2; gate cmd) | tqdm --null --bar_format "cmd {n}"; wait`;
  const screen = terminal(t, `tqdm --desc job --expected 90s --exec -- bash -c '${script}'; echo end`, { files });
  await screen.shows(/^out\nerr\n+job: +~\d+%.*<~01:\d\d, expected\]\nlib 1$/);
  screen.open("second");
  await screen.shows(/^out\nerr\n+job: .*\nlib 1\ncmd 2$/);
  screen.open("cmd");
  await screen.shows(/^out\nerr\ncmd 2\n+job: .*\nlib 1$/);
  screen.open("lib");
  await screen.shows(/^out\nerr\ncmd 2\n(lib 2\nlib says hi|lib says hi\nlib 2)\njob: 100%.*\nend$/);
});

test("bars of threads and child processes appear on the parent's screen", TMUX, async (t) => {
  const main = `import { fork } from "node:child_process"; import { once } from "node:events"; import { Worker } from "node:worker_threads";
    import { Tqdm } from "tqdm-node";
    const bar = new Tqdm({ barFormat: "parent" });
    await Promise.all([new Worker("./child.mjs", { argv: ["thread"] }), fork("child.mjs", ["child"]), fork("child.mjs", ["doomed"])].map((each) => once(each, "exit")));
    bar.close();`;
  const screen = terminal(t, "node main.mjs; echo end", { files: { ...files, "main.mjs": main } });
  await screen.shows(/^parent(\n\w+ 1){3}$/);
  screen.open("child");
  await screen.shows(/^child 2\nchild says hi\nparent(\n\w+ 1){2}$/);
  screen.open("doomed");
  await screen.shows(/^child 2\nchild says hi\ndoomed 1\nparent\nthread 1$/);
  screen.open("thread");
  await screen.shows(/\ndoomed 1\n(thread 2\nthread says hi|thread says hi\nthread 2)\nparent\nend$/);
});

test("several threads feed one bar exactly", async () => {
  const bar = new Tqdm({ display: "none" });
  const source = `const counter = require(${JSON.stringify(ROOT)}).feed(require("node:worker_threads").workerData);
    for (let step = 0; step < 1e6; step++) counter.update();`;
  await Promise.all(
    [1, 2, 3].map(
      () =>
        new Promise((resolve) =>
          new Worker(source, { eval: true, workerData: bar.share(), execArgv: [] }).on("exit", resolve),
        ),
    ),
  );
  // As if from more threads than there are slots.
  for (let late = 0; late < 2000; late++) feed({ ...bar.share(), id: `late ${late}` }).update(0.5);
  bar.update(7);
  bar.close();
  assert.equal(bar.n, 3_001_007);
});

test("--exec passes on the descriptors that it was given, and none of Node's", {
  skip: process.platform !== "linux",
}, async () => {
  const { out } = await shell(
    "echo five >in; tqdm --exec -- sh -c 'echo three >&3; cat <&5; ls /proc/$$/fd' 3>&1 5<in | grep -v '^[0-9][0-9][0-9]'",
  );
  assert.equal(out, "three\nfive\n0\n1\n2\n3\n5\n");
});

test("what a command leaves running can still print", TMUX, async (t) => {
  const screen = terminal(t, "tqdm --desc job --exec -- sh -c '(gate go; echo late; echo alive) &'; echo end");
  await screen.shows(/^✔ job: .*\nend$/);
  screen.open("go");
  await screen.shows(/\nend\nlate\nalive$/);
});

test("children keep their rows through a long pause of the parent's", TMUX, async (t) => {
  const child = `import { Tqdm } from "tqdm-node"; const bar = new Tqdm({ barFormat: process.argv[2] + " {elapsed}" }); setInterval(() => bar.update(), 100);`;
  const main = `import { execSync, fork } from "node:child_process"; import { setTimeout as sleep } from "node:timers/promises"; import "tqdm-node";
    for (const name of "ab") fork("busy.mjs", [name]);
    while (!process.getBuiltinModule("fs").existsSync("go.open")) await sleep(20);
    execSync("sleep 2.5"); console.log("back");`;
  const screen = terminal(t, "node main.mjs", { files: { "busy.mjs": child, "main.mjs": main } });
  await screen.shows(/^\w 00:\d\d\n\w 00:\d\d$/);
  screen.open("go");
  await screen.shows(/^back(\n\w 00:(0[3-9]|[1-9]\d)){2}$/);
});

test("with no sh on the path, a signal to the whole group reaches the command once", async () => {
  const child = `let count = 0; process.on("SIGINT", () => count++ || setTimeout(() => process.exit(count), 500));
    console.log("up"); setInterval(() => {}, 1000);`;
  const node = process.execPath;
  const run = start(`PATH=$PWD exec ${node} ${COMMAND} --display json --exec -- ${node} child.js`, {
    cwd: folder({ "child.js": child }),
  });
  await until(() => run.out && run.err);
  process.kill(-run.child.pid, "SIGINT");
  assert.equal((await run.ended).status, 1);
});
