import assert from "node:assert/strict";
import { describe, test } from "node:test";
import fc from "fast-check";
import { Estimate } from "../../src/evidence/estimate.js";
import { InnerBars } from "../../src/evidence/inner-bars.js";
import { noUsage } from "../../src/run/usage.js";
import { errorOf, RECORDED, replay } from "../helpers/commands.js";
import { holds } from "../helpers/property.js";

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

describe("recorded commands", () => {
  test("first runs are true more often than not, and none misleads", () => {
    const errors = RECORDED.map(({ runs }) => errorOf(runs[0]));
    assert.ok(mean(errors) < 19 && Math.max(...errors) < 30, errors.join());
  });

  for (const [scene, earlier, today, limit] of [
    ["again", [0], 1, 5],
    ["on a busy machine", [0, 1], 2, 6],
    ["after a busy run", [2], 0, 6],
  ]) {
    test(`${scene}, the error is under ${limit} points`, () => {
      const errors = RECORDED.map(({ runs }) =>
        errorOf(
          runs[today],
          earlier.map((at) => replay(runs[at]).trace),
        ),
      );
      assert.ok(mean(errors) < limit, errors.join());
    });
  }

  test("a later run that did other work doesn't spoil the one that is alike", () => {
    const errors = RECORDED.map(({ runs }, at) =>
      errorOf(runs[0], [replay(runs[1]).trace, replay(RECORDED.at(at - 1).runs[0]).trace]),
    );
    assert.ok(mean(errors) < 6, errors.join());
  });
});

/** Plays a made-up run ten times a second. `at` gives what is seen at a time. */
function play(seconds, at, { traces = [], expected } = {}) {
  const estimate = new Estimate(expected);
  estimate.recall(traces);
  for (let step = 1; step <= seconds * 10; step++) {
    const { input, idleSeconds = 0, count, ...usage } = at(step / 10);
    if (input) estimate.input.observe(step / 10, { finished: 0, isOpenEnded: false, ...input });
    estimate.observe({ time: step / 10, usage: { ...noUsage(), ...usage }, idleSeconds, count });
  }
  return estimate;
}

const MB = 1e6;
const writes = (perSecond) => (time) => ({ writes: perSecond * time, bytesWritten: perSecond * time * 4096 });
const reads =
  (size, until = Infinity) =>
  (time) => {
    const n = Math.min(size, 10 * MB * Math.min(time, until));
    return { bytesRead: n, input: { n, size } };
  };
const traceOf = (seconds, at) => play(seconds, at).trace(seconds, at(seconds).count?.n ?? 0);
const isNear = (value, wanted) => assert.ok(Math.abs(value / wanted - 1) < 0.08, `${value} isn't near ${wanted}`);

describe("an earlier run", () => {
  const traces = [traceOf(10, writes(100))];

  test("gives the place by the counters, and the time by today's pace", () => {
    const { figure } = play(15, writes(25), { traces });
    assert.equal(figure.basis, "earlier runs");
    isNear(figure.fraction, 0.375);
    isNear(figure.remaining, 25);
  });

  test("that has been outgrown is withdrawn", () => {
    assert.equal(play(10.5, writes(100), { traces }).figure.fraction, 0.99);
    assert.equal(play(12, writes(100), { traces }).figure, undefined);
  });

  test("gives no time to a job that is idle where it wasn't", () => {
    const { figure } = play(10, (time) => ({ ...writes(100)(Math.min(time, 4)), idleSeconds: Math.max(0, time - 4) }), {
      traces,
    });
    isNear(figure.fraction, 0.4);
    assert.equal(figure.remaining, null);
  });

  test("that was idle there too goes on by the clock, until that has run out", () => {
    const sleeps = (time) => ({ idleSeconds: time });
    const traces = [traceOf(10, sleeps)];
    isNear(play(6, sleeps, { traces }).figure.remaining, 4);
    assert.equal(play(13, sleeps, { traces }).figure, undefined);
  });

  test("that only computed is followed by its CPU time", () => {
    const traces = [traceOf(10, (time) => ({ cpuSeconds: time }))];
    isNear(play(15, (time) => ({ cpuSeconds: time / 3 }), { traces }).figure.fraction, 0.5);
  });

  test("is scaled by the size of the input", () => {
    const { figure } = play(12, reads(300 * MB), { traces: [traceOf(10, reads(100 * MB))] });
    assert.equal(figure.basis, "earlier runs");
    isNear(figure.fraction, 0.4);
  });

  test("is followed by the count where there are no counters", () => {
    const counts = (rate) => (time) => ({ count: { n: rate * time, total: null, unit: "B" } });
    isNear(play(10, counts(5), { traces: [traceOf(10, counts(10))] }).figure.fraction, 0.5);
  });

  test("that was short gives way to a long one", () => {
    const { figure } = play(5, writes(100), { traces: [...traces, traceOf(3, writes(100))] });
    isNear(figure.fraction, 0.5);
  });
});

describe("the input", () => {
  test("gives the share that has been read", () => {
    const { figure } = play(4, reads(100 * MB));
    assert.equal(figure.basis, "input read");
    isNear(figure.fraction, 0.4);
  });

  test("is withdrawn once the job works without reading", () => {
    assert.equal(play(4, reads(100 * MB, 1)).figure, undefined);
  });

  test("keeps its share, but has no time, while the job is blocked", () => {
    const { figure } = play(9, (time) => ({ ...reads(100 * MB, 3)(time), idleSeconds: Math.max(0, time - 3) }));
    isNear(figure.fraction, 0.3);
    assert.equal(figure.remaining, null);
  });

  test("that was read at once gives no figure, and says so", () => {
    const { figure, input } = play(2, () => ({ input: { n: 9 * MB, size: 9 * MB } }));
    assert.deepEqual([figure, input.isAllRead], [undefined, true]);
  });

  test("of a late step allows for the time before it", () => {
    isNear(play(15, (time) => (time > 10 ? reads(100 * MB)(time - 10) : {})).figure.fraction, 0.75);
  });
});

test("between two observations the figure moves on, and never back", () => {
  const estimate = play(5, () => ({}), { expected: 20 });
  assert.deepEqual(estimate.figureAt(6), { basis: "expected", fraction: 0.3, remaining: 14 });
  assert.equal(estimate.figureAt(5.5).fraction, 0.3);
});

test("an expected time serves until it has passed", () => {
  assert.deepEqual(play(5, () => ({}), { expected: 20 }).figure, { basis: "expected", fraction: 0.25, remaining: 15 });
  assert.equal(play(21, () => ({}), { expected: 20 }).figure, undefined);
});

test("descendants' bars last as long as the slowest, and a loop of them says nothing", () => {
  const bar = (id, remaining) => ({ id, n: 1, total: 2, remaining });
  const inner = new InnerBars();
  assert.equal(inner.observe(2, [bar("a", 1), bar("b", 6)]).fraction, 0.25);
  assert.equal(inner.observe(8, [bar("c", 1)]), undefined);
});

test("whatever two runs do, the figure is a fraction and a time", () => {
  const steps = fc.array(fc.tuple(fc.nat(3), fc.nat(1e6), fc.nat(2)), { minLength: 1, maxLength: 20 });
  const runOf = (all) => (time) => {
    const sum = (column) => all.slice(0, time * 10).reduce((total, step) => total + step[column], 0);
    return { reads: sum(0), bytesRead: sum(1), cpuSeconds: sum(2), input: { n: sum(1), size: 2e7 } };
  };
  holds(steps, steps, (earlier, today) => {
    const { figure } = play(today.length / 10, runOf(today), {
      traces: [traceOf(earlier.length / 10, runOf(earlier))],
    });
    return (
      !figure ||
      (figure.fraction >= 0 && figure.fraction <= 0.99 && (figure.remaining ?? 0) >= 0 && figure.remaining < Infinity)
    );
  });
});
