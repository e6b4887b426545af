import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Tqdm } from "../../src/index.js";
import { ETA_NAMES } from "../../src/progress/eta/estimator.js";
import { History } from "../../src/progress/history.js";
import { holds } from "../helpers/property.js";
import { emulatedScreen } from "../helpers/screen.js";

/** Takes a step after each of these waits, and returns the last snapshot. */
function after(waits, options) {
  const screen = emulatedScreen();
  const bar = new Tqdm({ ...screen.options, total: 100, ...options });
  for (const seconds of waits) {
    screen.now += seconds;
    bar.update();
  }
  const snapshot = bar.snapshot();
  bar.close();
  return snapshot;
}
const near = (actual, expected, share) =>
  assert.ok(Math.abs(actual / expected - 1) <= share, `${actual} is not ${expected}`);
const slowing = Array.from({ length: 50 }, (_, step) => step + 1);

test("each estimator does what its name says", () => {
  near(after([1, 3], { eta: "average" }).remaining, 98 * 2, 1e-9);
  near(after([1, 3], { eta: "ema" }).remaining, (98 * (0.3 * 3 + 0.21)) / 0.51, 1e-9);
  near(after([1, 3], { smoothing: 1 }).remaining, 98 * 3, 1e-9);
  near(after(slowing, { eta: "regression" }).remaining, 3775, 1e-6);
  near(after(slowing, {}).remaining, 3775, 0.12);
});

test("the rate is the same under every estimator", () => {
  assert.equal(new Set(ETA_NAMES.map((eta) => after(slowing, { eta }).rate)).size, 1);
});

test("the estimate is the same under every display", () => {
  assert.equal(
    new Set(["none", "bar", "lines", "json"].map((display) => after(slowing, { display }).remaining)).size,
    1,
  );
});

test("an initial count is not taken for speed", () => {
  for (const eta of ETA_NAMES) near(after(Array(10).fill(2), { eta, initial: 80 }).remaining, 20, 1e-6);
});

test("whatever happens, the estimate is finite and not negative, and unknown only before any progress", () => {
  const action = fc.oneof(
    { weight: 12, arbitrary: fc.tuple(fc.constant("update"), fc.constantFrom(1, 1, 1, 0.001, 1e6, 0, -1, -30)) },
    fc.tuple(fc.constantFrom("reset", "pause", "unpause", "unpause"), fc.constant(undefined)),
    fc.tuple(fc.constant("total"), fc.constantFrom(1, 500, 1e15)),
  );
  const script = fc.array(fc.tuple(fc.constantFrom(0, 0.01, 0.2, 1, 1e6), action), { size: "large" });
  holds(fc.constantFrom(...ETA_NAMES), script, (eta, steps) => {
    let now = 0;
    const bar = new Tqdm({ total: 1e7, eta, display: "none", clock: () => now });
    let hasPaused = false;
    for (const [wait, [name, value]] of steps) {
      now += wait;
      // What is counted during a pause is no progress to estimate from.
      hasPaused = name !== "reset" && (hasPaused || name === "pause");
      if (name === "total") bar.total = value;
      else bar[name](value);
      const { remaining, n, elapsed } = bar.snapshot();
      assert.ok(remaining === null ? n <= 0 || elapsed === 0 || hasPaused : remaining >= 0 && remaining < Infinity);
    }
  });
});

test("a month of frames leaves a bounded sample that spans the whole run", () => {
  const trail = new History();
  const frames = 30 * 86_400 * 10;
  for (let frame = 1; frame <= frames; frame++) trail.add(frame / 10, frame);
  const gaps = trail.points.slice(1).map(({ done }, before) => done - trail.points[before].done);
  assert.ok(trail.points.length <= 256 && Math.max(...gaps) <= frames / 100);
  assert.equal(trail.points.at(-1).done, frames);
});

test("a fast start, as in a resumed job, is soon forgotten", () => {
  for (const skipping of [0, 0.0001, 0.001, 0.005, 0.02]) {
    near(after([...Array(900).fill(skipping), ...Array(30).fill(1)], { total: 1000 }).remaining, 70, 0.1);
  }
});

test("between steps the estimate counts down by one step at most, and a stall then makes it grow", () => {
  const screen = emulatedScreen();
  const bar = new Tqdm({ ...screen.options, total: 100 });
  for (screen.now = 1; screen.now <= 20; screen.now++) bar.update();
  const remainingAt = (now) => {
    screen.now = now;
    return bar.snapshot().remaining;
  };
  near(remainingAt(20.5), 79.5, 1e-6);
  near(remainingAt(22), 79, 1e-6);
  near(remainingAt(42), 79 * 1.5, 1e-6);
  bar.close();
});
