import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Activity } from "../../src/run/activity.js";
import { noUsage, RisingUsage } from "../../src/run/usage.js";
import { holds } from "../helpers/property.js";

function follow(samples) {
  const rising = new RisingUsage();
  return samples.map((reads) => {
    rising.add({ ...noUsage(), reads });
    return rising.usage.reads;
  });
}

test("a child that is missed once costs nothing, and one that is lost stays counted", () => {
  assert.deepEqual(follow([10, 4, 12]), [10, 10, 12]);
  assert.deepEqual(follow([10, 4, 4, 6]), [10, 10, 10, 12]);
});

test("the sums never fall, and are never below the sample", () => {
  holds(fc.array(fc.nat(50)), (samples) =>
    follow(samples).every((sum, at, sums) => sum >= samples[at] && sum >= (sums[at - 1] ?? 0)),
  );
});

for (const [name, signsAt, idleSeconds] of [
  ["nothing happens", () => ({}), 100],
  ["a timer takes a tick now and then", (time) => ({ cpuSeconds: Math.ceil(time / 10) / 100 }), 100],
  ["it looks at a silent socket once a second", (time) => ({ socketWakes: time }), 100],
  ["a socket wakes it five times a second", (time) => ({ socketWakes: 5 * time }), 0],
  ["it computes", (time) => ({ cpuSeconds: time / 20 }), 0],
  ["one byte moves halfway", (time) => ({ movement: time < 50 ? 0 : 1 }), 50],
  ["a part of it can't be seen", () => ({ isHidden: true }), 0],
]) {
  test(`a job is idle for ${idleSeconds} s of 100 if ${name}`, () => {
    const activity = new Activity();
    for (let time = 0; time <= 100; time++)
      activity.observe(time, { movement: 0, cpuSeconds: 0, socketWakes: 0, isHidden: false, ...signsAt(time) });
    assert.equal(activity.idleSeconds, idleSeconds);
  });
}
