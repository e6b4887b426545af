import assert from "node:assert/strict";
import { test } from "node:test";
import { nullSink, shortening } from "../../../src/pipe/sinks/sink.js";

for (const [behaviour, secondsPerWrite, expectedKiB] of [
  ["writes grow for a fast reader", 0, [64, 128, 256, 512]],
  ["writes keep their size for a reader that is neither fast nor slow", 0.1, [64, 64, 64, 64]],
  ["writes shrink to 4 KiB for a slow reader", 1, [64, 16, 4, 4]],
]) {
  test(behaviour, async () => {
    const sizes = [];
    const inner = { write: async (piece) => sizes.push(piece.length / 1024) };
    await shortening(inner, () => sizes.length * secondsPerWrite).write(Buffer.alloc(2 ** 20), () => {});
    assert.deepEqual([sizes.slice(0, 4), sizes.reduce((a, b) => a + b)], [expectedKiB, 1024]);
    assert.ok(!sizes.includes(0));
  });
}

test("discarded data counts as written and stored at once", async () => {
  const events = [];
  await nullSink.write(Buffer.from("abc"), (length) => events.push(length));
  nullSink.whenStored(() => events.push("stored"));
  assert.deepEqual(events, [3, "stored"]);
});
