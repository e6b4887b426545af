import assert from "node:assert/strict";
import { test } from "node:test";
import { repeat } from "../../../src/index.js";
import { watched } from "../../helpers/screen.js";

test("repeat times each call", async () => {
  for (const finish of [(value) => value, async (value) => value]) {
    let now = 0;
    const [costs, watcher] = [[3, 1, 10, 2], watched()];
    const timings = await repeat(() => finish((now += costs.shift())), 4, { ...watcher.options, clock: () => now });
    assert.deepEqual([timings, watcher.last().n, watcher.last().status], [{ min: 1, median: 2.5, mean: 4 }, 4, "done"]);
  }
});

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
