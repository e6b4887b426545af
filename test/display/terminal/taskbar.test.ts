import assert from "node:assert/strict";
import { test } from "node:test";
import { shell, start, until } from "../../helpers/shell.js";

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
