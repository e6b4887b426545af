import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { jobKey } from "../../src/history/job-key.js";
import { decodeTrace, TraceRecorder, withTrace } from "../../src/history/trace.js";
import { holds } from "../helpers/property.js";

const keyOf = (word) => jobKey("/srv", ["dump", word]);

for (const [first, second] of [
  ["db-2026-01-31.sql", "db-2026-02-01.sql"],
  ["db_20260131_020000.gz", "db_20260201_031505.gz"],
  ["2026-01-31T02:00:00+01:00", "2026-07-01T23:59:01+02:00"],
  ["31.01.2026", "01.02.2026"],
  ["logs/2026/01/31", "logs/2027/12/01"],
  ["at 2:05", "at 14:30:09"],
  ["snap-1769824800", "snap-1769911200"],
  ["Monday.tar", "Tuesday.tar"],
  ["31Jan2026.tar", "1Feb2026.tar"],
  ["2026-01.tar", "2026-02.tar"],
]) {
  test(`${first} is the same job as ${second}`, () => assert.equal(keyOf(first), keyOf(second)));
}

for (const [first, second] of [
  ["count=900", "count=9000"],
  ["1000000", "2000000"],
  ["10.0.12.31", "10.0.12.30"],
  ["monitor", "sunitor"],
  ["shard-01", "shard-02"],
]) {
  test(`${first} is another job than ${second}`, () => assert.notEqual(keyOf(first), keyOf(second)));
}

test("any moment of this century is ignored", () => {
  const moment = fc.date({ min: new Date(2001, 0), max: new Date(2099, 0), noInvalidDate: true });
  holds(moment, (date) => keyOf(`a-${date.toISOString()}.gz`) === keyOf("a-2026-01-31.gz"));
});

test("a trace is bounded, and is read back as it was recorded", () => {
  const steps = fc.array(fc.array(fc.nat(1e9), { minLength: 7, maxLength: 7 }), { maxLength: 600, size: "max" });
  holds(steps, (all) => {
    const recorder = new TraceRecorder();
    for (const [at, values] of all.entries()) recorder.add([at + 1, ...values]);
    const trace = { unit: "B", sizes: { input: 5 }, marks: recorder.finish(all.length + 1.5, 0) };
    assert.ok(trace.marks.length <= 120);
    assert.deepEqual(decodeTrace(JSON.parse(JSON.stringify(trace))), trace);
  });
});

test("nothing else is taken for a trace", () => {
  holds(fc.jsonValue(), fc.jsonValue(), (marks, sizes) => decodeTrace({ marks, sizes }) === undefined);
});

test("quick runs never push a full one out", () => {
  const run = (seconds) => ({ sizes: {}, marks: [Array(8).fill(0), Array(8).fill(seconds)] });
  const kept = [100, ...Array(20).fill(3)].map(run).reduce(withTrace, []);
  assert.deepEqual(
    kept.map(({ marks }) => marks[1][0]),
    [100, 3, 3, 3, 3, 3],
  );
});
