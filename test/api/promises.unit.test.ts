import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { all, allSettled, asCompleted, map, suspend, track, wrap } from "../../src/index.js";
import { watched } from "../helpers/screen.js";

const never = new Promise(() => {});
const after = async (turns, value) => (turns > 0 ? turn().then(() => after(turns - 1, value)) : value);
const ending = ({ last }) => [last().n, last().total, last().status];

test("all keeps the input's shape", async () => {
  const watcher = watched();
  assert.deepEqual(await all([after(2, "a"), "b"], watcher.options), ["a", "b"]);
  assert.deepEqual(await all({ x: after(1, 1), y: 2 }, watcher.options), { x: 1, y: 2 });
  assert.deepEqual(ending(watcher), [2, 2, "done"]);
});

test("all fails at the first rejection", async () => {
  const watcher = watched();
  await assert.rejects(all([1, never, after(1).then(() => Promise.reject(new Error("no")))], watcher.options), /no/);
  assert.deepEqual(ending(watcher), [1, 3, "failed"]);
});

test("allSettled keeps the input's shape", async () => {
  assert.deepEqual(await allSettled({ x: Promise.reject("why") }, watched().options), {
    x: { status: "rejected", reason: "why" },
  });
});

test("asCompleted yields in the order of arrival", async () => {
  const collect = (promises) => Readable.from(asCompleted(promises, watched().options)).toArray();
  assert.deepEqual(await collect([after(3, "slow"), after(1, "quick")]), ["quick", "slow"]);
  assert.deepEqual(await collect({ a: after(3, 1), b: 2 }), [
    ["b", 2],
    ["a", 1],
  ]);
});

test("asCompleted times out", async () => {
  const watcher = watched();
  const results = asCompleted([1, never], { ...watcher.options, timeout: 0.001 });
  await assert.rejects(Readable.from(results).toArray(), { name: "TimeoutError", message: /1 of 2/ });
  assert.deepEqual(ending(watcher), [1, 2, "failed"]);
});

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

test("track never claims to be finished early", async () => {
  let now = 0;
  const watcher = watched();
  const options = { ...watcher.options, expected: 10, clock: () => now };
  const overrun = (finish) => () => {
    now += 30;
    return finish();
  };
  assert.equal(
    track(
      overrun(() => "result"),
      options,
    ),
    "result",
  );
  assert.deepEqual(ending(watcher), [10, 10, "done"]);
  await assert.rejects(
    track(
      overrun(() => Promise.reject(new Error("no"))),
      options,
    ),
    /no/,
  );
  assert.deepEqual([...ending(watcher), watcher.last().remaining], [9.9, 10, "failed", null]);
});

test("a Map's values are awaited, and its keys kept", async () => {
  const key = {};
  const quiet = { display: "none" };
  const pending = () => new Map([[key, Promise.resolve(1)]]);
  assert.equal((await all(pending(), quiet)).get(key), 1);
  assert.deepEqual((await allSettled(pending(), quiet)).get(key), { status: "fulfilled", value: 1 });
  assert.deepEqual((await asCompleted(pending(), quiet).next()).value, [key, 1]);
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

test("wrap counts a thenable once it has settled", async () => {
  // biome-ignore lint/suspicious/noThenProperty: that is the case under test
  const wrapped = wrap(() => ({ then: (resolve) => setImmediate(resolve, 7) }), { total: 1, display: "none" });
  const result = wrapped();
  assert.deepEqual([wrapped.bar.n, await result, wrapped.bar.n], [0, 7, 1]);
});

test("wrap leaves a lazy thenable its methods, and doesn't start it", async () => {
  const runs = [];
  const query = () => ({
    where(filter) {
      return Object.assign(this, { filter });
    },
    // biome-ignore lint/suspicious/noThenProperty: that is the case under test
    then(resolve) {
      resolve(runs.push(this.filter));
    },
  });
  const wrapped = wrap(query, { total: 9, display: "none" });
  const pending = wrapped();
  await turn();
  await pending.where("id");
  assert.deepEqual([runs, wrapped.bar.n], [["id"], 1]);
  wrapped.bar.close();
});

test("track, suspend and wrap keep what a promise has of its own", async () => {
  const work = () => Object.assign(Promise.resolve(1), { child: "process" });
  const quiet = { display: "none" };
  for (const promise of [track(work, quiet), suspend(work), wrap(work, { ...quiet, total: 1 })()])
    assert.deepEqual([promise.child, await promise], ["process", 1]);
});
