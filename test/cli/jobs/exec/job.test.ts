import assert from "node:assert/strict";
import { test } from "node:test";
import { COMMAND, folder, shell, start, until } from "../../../helpers/shell.js";
import { TMUX, terminal } from "../../../helpers/tmux.js";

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
