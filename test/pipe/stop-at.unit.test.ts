import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { counterState } from "../../src/pipe/count/counters.js";
import { StopAt } from "../../src/pipe/count/stop-at.js";
import { chunked, cuts, holds } from "../helpers/property.js";

test("exactly the first lines pass, however the data is cut and encoded", () => {
  const lines = fc.array(fc.string({ unit: fc.constantFrom("x", "\r", "漢", "\0") }));
  holds(
    lines,
    fc.constantFrom("\n", "ab"),
    fc.boolean(),
    fc.integer({ min: 1, max: 9 }),
    cuts,
    (texts, end, isWide, n, sizes) => {
      const encode = (some) => {
        const text = some.map((line) => line + end).join("");
        return isWide ? Buffer.from(`\ufeff${text}`, "utf16le") : Buffer.from(text);
      };
      const stopAt = new StopAt({
        n,
        counter: counterState("lines", Buffer.from(end)),
        lineEnd: Buffer.from(end).at(-1),
      });
      const passed = chunked(encode(texts), sizes).flatMap((chunk) => (stopAt.isReached ? [] : [stopAt.take(chunk)]));
      assert.deepEqual(Buffer.concat(passed), encode(texts.slice(0, n)));
    },
  );
});
