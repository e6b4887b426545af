import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { formatMeter } from "../../src/index.js";
import { holds } from "../helpers/property.js";

test("fills share the free width evenly", () => {
  holds(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 10, max: 200 }), (fills, ncols) => {
    const line = formatMeter({ n: 1, ncols, barFormat: `${"x{fill}".repeat(fills)}x` });
    const gaps = line
      .split("x")
      .slice(1, -1)
      .map(({ length }) => length);
    assert.deepEqual([line.length, Math.max(...gaps) - Math.min(...gaps) <= 1], [ncols, true]);
  });
});

test("a fill is one space where the width is unknown, and gives way to a field of that name", () => {
  assert.equal(formatMeter({ n: 1, barFormat: "a{fill}b" }), "a b");
  assert.equal(formatMeter({ n: 1, ncols: 20, barFormat: "a{fill}b", fields: { fill: 7 } }), "a7b");
});
