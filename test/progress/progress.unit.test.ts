import assert from "node:assert/strict";
import { test } from "node:test";
import { createBar } from "../../src/runtime/create-bar.js";

function read(readings) {
  let now = 0;
  const bar = createBar({ total: 100, display: "none", clock: () => now }).open();
  for (const n of readings) {
    now++;
    bar.progress.noteReportedCount(n);
    bar.updateTo(n);
  }
  const { rate, remaining, elapsed } = bar.snapshot();
  bar.close();
  return [rate, remaining, elapsed, bar.snapshot().rate].map((value) => value && Math.round(value));
}

test("the first reading is where the job stands", () => {
  assert.deepEqual(read([60]), [null, null, 1, null]);
  assert.deepEqual(read([60, 62, 64]), [2, 18, 3, 2]);
});

test("a count that falls back starts a phase with its own rate", () => {
  assert.deepEqual(read([0, 50, 100, 7, 8, 9, 10]), [1, 90, 7, 1]);
});
