import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { all, allSettled, asCompleted } from "../../../src/index.js";
import { log, watched } from "../../helpers/screen.js";

test("allSettled shows how many were rejected", async () => {
  const output = log();
  await allSettled([1, Promise.reject(2), Promise.reject(3)], { ...output.options, postfix: { a: 1 } });
  assert.match(output.text, /3\/3 .*, rejected=2, a=1\]\n$/);
});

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

test("a Map's values are awaited, and its keys kept", async () => {
  const key = {};
  const quiet = { display: "none" };
  const pending = () => new Map([[key, Promise.resolve(1)]]);
  assert.equal((await all(pending(), quiet)).get(key), 1);
  assert.deepEqual((await allSettled(pending(), quiet)).get(key), { status: "fulfilled", value: 1 });
  assert.deepEqual((await asCompleted(pending(), quiet).next()).value, [key, 1]);
});
