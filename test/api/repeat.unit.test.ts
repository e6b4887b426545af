import assert from "node:assert/strict";
import { test } from "node:test";
import { repeat } from "../../src/index.js";

test("setup runs before each call, and isn't timed", async () => {
  let now = 0;
  const options = { display: "none", clock: () => now };
  const once = { min: 1, median: 1, mean: 1 };
  assert.deepEqual(
    repeat(() => now++, 3, { ...options, setup: () => (now += 100) }),
    once,
  );
  assert.deepEqual(await repeat(() => now++, 3, { ...options, setup: async () => (now += await 100) }), once);
  assert.equal(now, 606);
});
