import assert from "node:assert/strict";
import { test } from "node:test";
import { Count } from "../../src/progress/count.js";
import { FrameScheduler } from "../../src/runtime/frame-scheduler.js";
import { LabelBudget } from "../../src/runtime/label-budget.js";

function scheduled(options = {}) {
  const count = new Count(0);
  return { count, scheduler: new FrameScheduler(options, count, new LabelBudget()) };
}

test("a frame waits for mininterval, and for miniters until maxinterval", () => {
  const { count, scheduler } = scheduled({ mininterval: 1, miniters: 5, maxinterval: 3 });
  count.add(4);
  assert.deepEqual(
    [0.9, 1, 3].map((at) => scheduler.isDue(at)),
    [false, false, true],
  );
  count.add(1);
  assert.deepEqual(
    [0.9, 1].map((at) => scheduler.isDue(at)),
    [false, true],
  );
});

test("quick steps look at the clock less often, and one slow step undoes that", () => {
  const { count, scheduler } = scheduled();
  for (let check = 0; check < 100; check++) scheduler.checkClock(check / 1e5);
  assert.equal(count.onesUntilCheck - count.ones, 37);
  scheduler.checkClock(1);
  assert.equal(count.onesUntilCheck - count.ones, 1);
});

test("after a restart, a hot loop is asked about frames from its new start", () => {
  const { scheduler } = scheduled();
  const frames = (from, to) => {
    let shown = 0;
    for (let ms = from; ms < to; ms++) {
      if (!scheduler.checkClock(ms / 1000) || !scheduler.isDue(ms / 1000)) continue;
      scheduler.shown(ms / 1000);
      shown++;
    }
    return shown;
  };
  frames(0, 5000);
  scheduler.restart();
  assert.equal(frames(0, 550), 5);
});

test("an idle bar ticks twice a second, unless it rests or is paused", () => {
  const { scheduler } = scheduled();
  assert.deepEqual(
    [0.2, 0.5].map((at) => scheduler.isDueOnTick(at, false)),
    [false, true],
  );
  assert.equal(scheduler.isDueOnTick(0.5, true), false);
  scheduler.rest();
  assert.equal(scheduler.isDueOnTick(0.5, false), false);
});
