import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { asCompleted, map } from "../../../src/index.js";
import { watched } from "../../helpers/screen.js";

const QUIET = { display: "none" };
const never = new Promise(() => {});
const outcomes = (results) => results.map(({ value, reason }) => value ?? reason.name);

test("retries wait longer each time, and the item counts once", async (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const watcher = watched();
  let calls = 0;
  const run = map([7], (n) => (++calls < 3 ? Promise.reject(new Error()) : n), { ...watcher.options, retries: 5 });
  const seen = [];
  for (const ms of [99, 1, 199, 1]) {
    await turn();
    t.mock.timers.tick(ms);
    await turn();
    seen.push(calls);
  }
  assert.deepEqual([seen, await run, watcher.last().n], [[1, 2, 2, 3], [7], 1]);
  assert.match(JSON.stringify(watcher.last().postfix), /retries\W+2/);
});

test("a call that overruns is told, and its error names the item", async () => {
  const signals = [];
  const work = (n, _, { signal }) => signals.push(signal) && (n === 2 ? never : n);
  const results = await map([1, 2], work, { ...QUIET, timeout: 0.01, settle: true });
  assert.deepEqual(outcomes(results), [1, "TimeoutError"]);
  assert.equal(results[1].reason.message, "tqdm: item 1 took more than 0.01 s");
  assert.deepEqual(
    signals.map(({ reason }) => reason),
    [undefined, results[1].reason],
  );
});

test("a failure aborts the other calls, which aren't tried again", async () => {
  const failure = new Error();
  const told = [];
  const hang = (signal) =>
    new Promise((_, reject) => signal.addEventListener("abort", () => reject(told.push(signal.reason))));
  const work = (n, _, { signal }) => (n ? hang(signal) : Promise.reject(failure));
  await assert.rejects(map([1, 0], work, { ...QUIET, retries: 1 }), failure);
  await turn();
  assert.deepEqual(told, [failure]);
});

test("under settle, an abort keeps what had settled, in the input's shape", async () => {
  const controller = new AbortController();
  const work = (n) => (n === 1 ? n : turn().then(() => controller.abort() ?? never));
  const options = { ...QUIET, settle: true, concurrency: 1, signal: controller.signal };
  const error = await map({ a: 1, b: 2, c: 3 }, work, options).catch((thrown) => thrown);
  assert.equal(error, controller.signal.reason);
  assert.deepEqual(Object.keys(error.results), ["a", "b", "c"]);
  assert.deepEqual(outcomes(Object.values(error.results)), [1, "AbortError", "AbortError"]);
});

test("runs that share a signal each keep their own results", async () => {
  const controller = new AbortController();
  const options = { ...QUIET, settle: true, signal: controller.signal };
  const runs = [1, 2].map((n) => map([n, never], (item) => item, options).catch((error) => error));
  await turn();
  controller.abort();
  const errors = await Promise.all(runs);
  assert.deepEqual(
    errors.map(({ name, results }) => [name, ...outcomes(results)]),
    [1, 2].map((n) => ["AbortError", n, "AbortError"]),
  );
});

test("asCompleted goes on under settle", async () => {
  const results = [];
  for await (const result of asCompleted([turn(1), Promise.reject(new RangeError())], { ...QUIET, settle: true }))
    results.push(result);
  assert.deepEqual(outcomes(results), ["RangeError", 1]);
});

test("a wrong option's message lists the function's own options", async () => {
  await assert.rejects(map([], String, { nonsense: 1 }), /concurrency, timeout, retries/);
  assert.throws(() => asCompleted([], { nonsense: 1 }), /timeout, settle/);
});
