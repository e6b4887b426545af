import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { BytesRead } from "../../../src/evidence/input/bytes-read.js";
import { holds } from "../../helpers/property.js";

const MB = 1e6;

/** Each look is the megabytes that were read since the last, and then each descriptor's offset. */
function counted(looks, isOneFile = true) {
  const bytes = new BytesRead();
  for (const [read, ...offsets] of looks) {
    const open = offsets.map((offset, fd) => [`${fd}`, { path: "f", offset: offset * MB }]);
    bytes.sample(new Map(open), read * MB, isOneFile);
  }
  return bytes.count / MB;
}

// biome-ignore format: one case to a line
for (const [name, looks, count] of [
  ["a program's libraries", [[9, 1], [1, 2]], 2],
  ["a database's own reads", [[1, 1], [50, 2], [50, 2], [50, 3]], 3],
  ["splice", [[0, 1], [0, 2], [0, 3]], 3],
  ["splice with some reads", [[1, 5], [1, 10], [1, 11]], 11],
  ["reads at given positions", [[1, 0], [2, 0], [2, 0]], 4],
  ["workers at their own places", [[2, 1, 51], [2, 2, 52], [2, 3, 53]], 6],
  ["workers that share an offset", [[1, 1, 1], [1, 2, 2]], 2],
  ["a look at the file's end", [[0, 99], [1, 1], [1, 2]], 2],
  ["seeks in both directions", [[0, 50], [0, 99], [0, 10], [1, 11]], 1],
  ["files that come and go between looks", [[5], [5]], 10],
]) {
  test(`counts right despite ${name}`, () => assert.equal(counted(looks), count));
}

test("a plain reader is exactly as far as its offset", () => {
  holds(fc.array(fc.nat(9), { minLength: 1 }), (steps) => {
    const sumTo = (end) => steps.slice(0, end).reduce((sum, step) => sum + step, 0);
    return counted(steps.map((step, at) => [step, sumTo(at + 1)])) === sumTo(steps.length);
  });
});
