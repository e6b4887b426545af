import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Tally } from "../../src/pipe/copy/tally.js";
import { Uncounted } from "../../src/pipe/copy/uncounted.js";

const BUFFER_SIZE = 400_000;
const step = fc.record({
  length: fc.oneof(fc.integer({ min: 1, max: BUFFER_SIZE }), fc.constant(BUFFER_SIZE)),
  unread: fc.oneof(fc.nat(300_000), fc.constant(Infinity)),
  changesThread: fc.boolean(),
});

test("the counter sees each written byte once and in order, however the reader lags", () => {
  const data = Buffer.from(Uint32Array.from({ length: 5 * BUFFER_SIZE }, (_, index) => index).buffer);
  const property = fc.property(fc.array(step, { maxLength: 20, size: "max" }), (steps) => {
    let [written, counted] = [0, 0];
    const counter = {
      feed: (chunk) => assert.ok(chunk.equals(data.subarray(counted, (counted += chunk.length)))),
      read: () => ({ n: counted }),
    };
    const uncounted = new Uncounted(Buffer.allocUnsafe(Uncounted.sizeFor(BUFFER_SIZE)), counter, new Tally(), true);
    for (const { length, unread, changesThread } of steps) {
      written += data.copy(uncounted.room(length), 0, written);
      uncounted.add(length);
      if (changesThread) uncounted.adopt(uncounted.release());
      uncounted.countAllBut(unread);
      assert.ok(counted >= written - unread && counted + uncounted.length === written);
    }
  });
  fc.assert(property, { seed: 20261221, numRuns: 60 });
});
