import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { FileLock } from "../../src/remote/file-lock.js";
import { DEAD_PID } from "../helpers/frames.js";
import { folder } from "../helpers/shell.js";

/** Two users of one lock. The first holds it, and left "old" in it before. The date stands still. */
function heldLock(t, holderPid = process.pid) {
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() });
  const path = `${folder()}/spool`;
  const holder = new FileLock(path, `${holderPid}-0-a`);
  holder.acquire(true);
  holder.release("old");
  holder.acquire(true);
  return { path, holder, other: new FileLock(path, `${process.pid}-0-b`) };
}

/** Makes half a second pass at each look at the system clock. */
function hurry(t) {
  let looks = 0;
  t.mock.method(process, "hrtime", () => [looks++ / 2, 0]);
}

test("the next holder gets the last one's data", (t) => {
  const { holder, other } = heldLock(t);
  holder.release("new");
  assert.deepEqual(other.acquire(false), { data: "new", wasStolen: false });
});

test("a lock that is held is refused to one who can't wait", (t) => {
  t.mock.method(process, "hrtime", () => [0, 0]);
  assert.equal(heldLock(t).other.acquire(false), undefined);
});

test("a dead holder loses the lock at once", (t) => {
  assert.deepEqual(heldLock(t, DEAD_PID).other.acquire(false), { data: "old", wasStolen: true });
});

test("a holder that took the lock long ago loses it at once", (t) => {
  const { other } = heldLock(t);
  t.mock.timers.tick(60_000);
  assert.deepEqual(other.acquire(false), { data: "old", wasStolen: true });
});

test("one who has waited for a second takes the lock", (t) => {
  const { other } = heldLock(t);
  hurry(t);
  assert.deepEqual(other.acquire(true), { data: "old", wasStolen: true });
});

for (const action of ["release", "remove"]) {
  test(`a holder that lost the lock can't ${action} it`, (t) => {
    const { path, holder, other } = heldLock(t, DEAD_PID);
    other.acquire(false);
    holder[action]("stale");
    assert.deepEqual([existsSync(path), existsSync(`${path}/lock`)], [true, false]);
  });
}

test("a folder that was left without its lock gets a new one", (t) => {
  hurry(t);
  assert.deepEqual(new FileLock(folder(), "1-0-a").acquire(true), { data: "", wasStolen: false });
});

test("a folder that can't be made is an error", () => {
  assert.throws(() => new FileLock(`${folder()}/no/spool`, "1-0-a").acquire(true), { code: "ENOENT" });
});

test("a lock that can't be renamed is an error, not an endless wait", (t) => {
  const path = folder({ lock: "\n" });
  hurry(t);
  assert.throws(() => new FileLock(path, "no/such").acquire(true), /can't be taken/);
});
