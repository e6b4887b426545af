import assert from "node:assert/strict";
import { test } from "node:test";
import { describeEnding, isWholeRun, outcomeOf, statusOf } from "../../src/run/ending.js";

const EXITED = { kind: "exited" };
const INTERRUPTED = { kind: "interrupted", signal: "SIGINT" };

for (const [ending, outcome, status, words] of [
  [{ cause: EXITED }, 0, "done", ""],
  [{ cause: EXITED, exit: 0 }, 0, "done", ""],
  [{ cause: EXITED, exit: 3 }, 3, "failed", "exit status 3"],
  [{ cause: EXITED, exit: "SIGKILL" }, "SIGKILL", "failed", "SIGKILL"],
  [{ cause: { kind: "not started", status: 126 } }, 126, "failed", "exit status 126"],
  [{ cause: { kind: "not started", status: 127 } }, 127, "failed", "exit status 127"],
  [{ cause: INTERRUPTED }, "SIGINT", "cancelled", ""],
  [{ cause: INTERRUPTED, exit: 0 }, 0, "cancelled", "SIGINT"],
  [{ cause: INTERRUPTED, exit: 0, lacksData: true }, "SIGINT", "cancelled", "SIGINT"],
  [{ cause: INTERRUPTED, exit: 9, lacksData: true }, 9, "cancelled", "exit status 9"],
  [{ cause: { kind: "timed out" }, exit: "SIGTERM" }, 124, "failed", "timed out"],
  [{ cause: { kind: "timed out" }, ownSignal: "SIGHUP" }, "SIGHUP", "failed", "timed out"],
  [{ cause: { kind: "stalled" }, exit: 0 }, 124, "failed", "stalled"],
  [{ cause: { kind: "reader left", hadAllData: true } }, 0, "cancelled", ""],
  [{ cause: { kind: "reader left", hadAllData: false }, exit: 1 }, "SIGPIPE", "cancelled", ""],
  [{ cause: { kind: "stop reached" }, exit: "SIGPIPE" }, 0, "done", ""],
  [{ cause: { kind: "stop reached" }, lacksData: true }, 1, "cancelled", ""],
  [{ cause: { kind: "read failed" } }, 1, "failed", ""],
  [{ cause: { kind: "write failed" }, exit: "SIGPIPE" }, 1, "failed", ""],
  [{ cause: { kind: "too small" }, exit: 0 }, 1, "failed", "too small"],
]) {
  test(`${JSON.stringify(ending)} is ${status}, with ${outcome}`, () => {
    assert.deepEqual([outcomeOf(ending), statusOf(ending), describeEnding(ending)], [outcome, status, words]);
    assert.equal(isWholeRun(ending), ending.cause === EXITED && status === "done");
  });
}
