// Members of one emulated terminal, all in this process, so that the order of their turns is exact.
import assert from "node:assert/strict";
import { renameSync, rmSync } from "node:fs";
import { test } from "node:test";
import { OutputDisplays } from "../../src/display/output-displays.js";
import { TerminalSpool } from "../../src/remote/terminal-spool.js";
import { DEAD_PID, snapshotOf } from "../helpers/frames.js";
import { emulatedScreen } from "../helpers/screen.js";
import { folder } from "../helpers/shell.js";

function sharedScreen(t) {
  const screen = emulatedScreen();
  t.mock.method(process, "hrtime", () => [screen.now, 0]);
  const parent = folder();
  const spool = `${parent}/terminal`;
  const join = (name, position) => {
    const displays = new OutputDisplays(screen.file);
    const terminal = displays.bar;
    terminal.share(new TerminalSpool(spool));
    const show = (n, status) => displays.bar.show(snapshotOf(name, n, status), { barFormat: "{desc} {n}", position });
    show(0);
    return { show, leave: () => terminal.leave() };
  };
  return { screen, parent, spool, join };
}

test("among many members, one that drew a moment ago draws for the others", async (t) => {
  const { screen, join } = sharedScreen(t);
  const members = [..."abcde"].map(join);
  assert.equal(members[0].show(1), false);
  screen.now += 1;
  members[4].show(1);
  assert.deepEqual(await screen.rows(), ["a 1", "b 0", "c 0", "d 0", "e 1"]);
});

test("after a holder of the lock has died, what is on the screen isn't erased", async (t) => {
  const { screen, spool, join } = sharedScreen(t);
  const member = join("a");
  renameSync(`${spool}/lock`, `${spool}/lock.${DEAD_PID}-0-x`);
  screen.file.write("\r\x1b[Ktext\n");
  member.show(0);
  assert.deepEqual(await screen.rows(), ["text", "a 0"]);
});

test("a member draws for itself once the spool can't be used", async (t) => {
  const { screen, parent, join } = sharedScreen(t);
  const member = join("a");
  rmSync(parent, { recursive: true });
  member.show(1);
  assert.deepEqual(await screen.rows(), ["a 1"]);
});

test("two members that end within one poll of each other leave only their last lines", async (t) => {
  const { screen, join } = sharedScreen(t);
  const members = [join("a"), join("b")];
  for (const member of members) {
    member.show(1, "done");
    member.leave();
  }
  assert.deepEqual(await screen.rows(), ["a 1", "b 1"]);
});
