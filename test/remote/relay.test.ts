import { test } from "node:test";
import { TMUX, terminal } from "../helpers/tmux.js";

const CHILD = `import { existsSync } from "node:fs"; import { Tqdm } from "tqdm-node";
  const desc = process.argv[2];
  const bar = new Tqdm({ desc, barFormat: "{desc} {n}", mininterval: 0 });
  bar.update();
  while (!existsSync(desc + ".open")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  if (desc === "doomed") process.kill(process.pid, "SIGKILL");
  bar.update(); bar.close(); console.log(desc, "says hi");`;
const files = { "child.mjs": CHILD };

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
