import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { counterOver, counterState } from "../../../src/pipe/count/counters.js";
import { chunked, cuts, holds } from "../../helpers/property.js";

test("the count is the largest number less the latest, wherever the reads end", () => {
  holds(fc.array(fc.integer({ min: 1, max: 1e12 }), { minLength: 1 }), cuts, (numbers, sizes) => {
    let total;
    const state = counterState({ kind: "left", delimiter: Buffer.from("\n"), adds: false, total: 0 });
    const counter = counterOver(state, { onCapture: (capture) => (total = capture.total) });
    for (const chunk of chunked(Buffer.from(numbers.join("\n")), sizes)) counter.feed(chunk);
    counter.end();
    assert.deepEqual([total, counter.read().n], [Math.max(...numbers), Math.max(...numbers) - numbers.at(-1)]);
  });
});

test("a given total holds until a larger number comes", () => {
  const totals = [];
  const state = counterState({ kind: "left", delimiter: Buffer.from("\n"), adds: false, total: 9 });
  const counter = counterOver(state, { onCapture: ({ total }) => totals.push(total) });
  const counts = ["7\n", "9\n", "12\n", "-1\n"].map((line) => counter.feed(Buffer.from(line)));
  assert.deepEqual([counts, totals], [[2, 0, 0, 12], [12]]);
});
