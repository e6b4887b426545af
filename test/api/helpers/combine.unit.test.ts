import assert from "node:assert/strict";
import { test } from "node:test";
import { chain, enumerate, product, tqdm, zip } from "../../../src/index.js";

const quiet = { display: "none" };

test("combined iterables keep the total", () => {
  for (const [items, expected] of [
    [
      enumerate("ab", 1),
      [
        [1, "a"],
        [2, "b"],
      ],
    ],
    [
      zip([1, 2, 3], new Set("ab")),
      [
        [1, "a"],
        [2, "b"],
      ],
    ],
    [
      product([1, 2], "ab"),
      [
        [1, "a"],
        [1, "b"],
        [2, "a"],
        [2, "b"],
      ],
    ],
    [chain([1], new Set([2, 3])), [1, 2, 3]],
  ]) {
    const bar = tqdm(items, quiet);
    assert.deepEqual([bar.total, [...bar]], [expected.length, expected]);
  }
  assert.equal(chain([1], [2].values()).length, undefined);
});
