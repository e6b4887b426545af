import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Uncounted } from "../../../src/pipe/copy/uncounted.js";
import { holds } from "../../helpers/property.js";

const BUFFER_SIZE = 20;
const DATA = Buffer.from(Uint16Array.from({ length: 1000 }, (_, index) => index).buffer);
const step = fc.record({
  length: fc.integer({ min: 1, max: BUFFER_SIZE }),
  unread: fc.oneof(fc.nat(60), { weight: 4, arbitrary: fc.constant(Infinity) }),
  changesThread: fc.nat(20).map((n) => n === 0),
});

test("the counter sees each written byte once and in order, however the reader lags", () => {
  holds(fc.array(step, { maxLength: 100, size: "max" }), fc.nat(50), fc.boolean(), (steps, capacity, keepsData) => {
    let written = 0;
    let counted = 0;
    const count = (chunk) => {
      if (keepsData) assert.deepEqual(chunk, DATA.subarray(counted, counted + chunk.length));
      counted += chunk.length;
    };
    const settings = {
      memory: Buffer.alloc(capacity + 2 * BUFFER_SIZE),
      bufferSize: BUFFER_SIZE,
      capacity,
      keepsData,
      count,
    };
    let uncounted = new Uncounted(settings, new Uint8Array(0));
    for (const { length, unread, changesThread } of steps) {
      assert.equal(DATA.copy(uncounted.room(length), 0, written), length);
      written += length;
      uncounted.add(length);
      if (changesThread) uncounted = new Uncounted(settings, uncounted.release());
      uncounted.countAllBut(unread);
      assert.ok(uncounted.length <= Math.min(unread, capacity) && counted + uncounted.length === written);
    }
  });
});
