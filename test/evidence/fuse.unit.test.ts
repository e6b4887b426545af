import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { fuse } from "../../src/evidence/fuse.js";

describe("fuse", () => {
  const by = (basis, fraction) => ({ basis, fraction, remaining: 1 });
  for (const [name, evidence, last, figure] of [
    ["no evidence, no figure", [undefined], by("expected", 0.5), undefined],
    ["a measure beats a guess", [by("expected", 0.9), by("input read", 0.2)], undefined, by("input read", 0.2)],
    ["the whole job beats a step", [by("inner bar", 0.9), by("earlier runs", 0.2)], undefined, by("earlier runs", 0.2)],
    ["a small fall waits", [by("input read", 0.45)], by("input read", 0.5), by("input read", 0.5)],
    ["a large fall is a correction", [by("input read", 0.2)], by("input read", 0.5), by("input read", 0.2)],
    [
      "a bar beats the input",
      [undefined, by("input read", 0.9), by("inner bar", 0.2)],
      undefined,
      by("inner bar", 0.2),
    ],
    ["a guess beats nothing", [by("expected", 0.55)], by("expected", 0.5), by("expected", 0.55)],
    ["only the end is 100%", [by("input read", 1)], undefined, by("input read", 0.99)],
  ]) {
    test(name, () => assert.deepEqual(fuse(evidence, last), figure));
  }
});
