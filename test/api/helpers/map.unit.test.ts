import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { map } from "../../../src/index.js";
import { watched } from "../../helpers/screen.js";

const never = new Promise(() => {});
const after = async (turns, value) => (turns > 0 ? turn().then(() => after(turns - 1, value)) : value);

test("map is lazy, bounded and in order", async () => {
  let [read, done, mostAhead] = [0, 0, 0];
  function* items() {
    for (; read < 20; mostAhead = Math.max(mostAhead, read - done)) yield read++;
  }
  const work = async (n) => {
    mostAhead = Math.max(mostAhead, read - done);
    await after((n * 7) % 5);
    done++;
    return n * 2;
  };
  assert.deepEqual(
    await map(items(), work, { display: "none", concurrency: 3 }),
    Array.from({ length: 20 }, (_, n) => n * 2),
  );
  assert.equal(mostAhead, 3);
});

test("map keeps an object's keys", async () => {
  assert.deepEqual(await map({ a: 1 }, (n, key) => key + n, { display: "none" }), { a: "a1" });
});

async function* stuck() {
  yield 1;
  await never;
}

test("map stops at a failure, even while its input is stuck", async () => {
  const watcher = watched();
  await assert.rejects(
    map(stuck(), () => Promise.reject(new Error("no")), watcher.options),
    /no/,
  );
  assert.equal(watcher.last().status, "failed");
});

test("map stops at a signal, even while its input is stuck", async () => {
  const watcher = watched();
  const controller = new AbortController();
  await assert.rejects(
    map(stuck(), () => controller.abort(), { ...watcher.options, signal: controller.signal }),
    { name: "AbortError" },
  );
  assert.equal(watcher.last().status, "cancelled");
});

test("map with settle goes on after a failure, and shows how many there were", async () => {
  const { options, last } = watched();
  const half = (n) => (n % 2 ? assert.fail("odd") : n / 2);
  const results = await map([1, 2, 3], half, { ...options, settle: true });
  assert.deepEqual(
    results.map(({ value, reason }) => value ?? reason.message),
    ["odd", 1, "odd"],
  );
  assert.deepEqual([last().n, last().postfix, last().status], [3, "rejected=2", "done"]);
});
