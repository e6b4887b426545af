import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { asCompleted, map } from "../../src/index.js";
import { watched } from "../helpers/screen.js";
import { program } from "../helpers/shell.js";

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

describe("pools", { concurrency: 2 }, () => {
  const task = `import fs from "node:fs";
    export default (item) => {
      const isFirstTry = !fs.existsSync(item);
      fs.writeFileSync(item, "");
      while (item === "hangs" || (item === "slow" && isFirstTry));
      if (item === "dies" || (item === "shaky" && isFirstTry)) process.exit(3);
      return item;
    };`;
  const run = (pool, body) =>
    program(`import fs from "node:fs"; import { ${pool} as pool } from "tqdm-node"; ${body}`, {
      files: { "task.mjs": task },
    });
  const PRINT = "console.log(results.map(({ value, reason }) => value ?? reason.message).join('\\n'))";

  for (const pool of ["threadMap", "processMap"]) {
    test(`${pool} replaces workers that overrun or die, and tries again`, async () => {
      const options = '{ timeout: 1, retries: 1, settle: true, concurrency: 2, timings: "t.csv" }';
      const { out, last } = await run(
        pool,
        `const results = await pool("./task.mjs", ["hangs", "slow", "shaky", "dies"], ${options}); ${PRINT};
        console.log(fs.readFileSync("t.csv", "utf8").match(/^0,\\d.*took more/gm).length)`,
      );
      assert.equal(
        out,
        "tqdm: item 0 took more than 1 s\nslow\nshaky\ntqdm: a worker died with status 3 at item 3\n2\n",
      );
      assert.match(last, / 4\/4 .*rejected=2, retries=4/);
    });

    test(`${pool} keeps a hung task's clock running, and enters it in the timings`, async () => {
      const { out } = await run(
        pool,
        `const controller = new AbortController();
        const show = ({ desc, elapsed }) => desc === "worker 1" && elapsed > 1.5 && controller.abort();
        const options = { workerBars: true, display: { show }, timings: "t.csv", signal: controller.signal };
        await pool("./task.mjs", ["hangs"], options).catch(() => {});
        console.log(fs.readFileSync("t.csv", "utf8"))`,
      );
      assert.match(out, /\r\n0,[2-9][\d.]+,,,cancelled,\r\n\n$/);
    });

    test(`${pool} takes away the row of a task that has overrun`, async () => {
      const { out } = await run(
        pool,
        `const show = ({ desc, status }) => desc === "worker 1" && status !== "running" && console.log(status);
        const options = { workerBars: true, display: { show }, timeout: 0.5, settle: true, concurrency: 1 };
        await pool("./task.mjs", ["hangs", "a"], options)`,
      );
      assert.deepEqual(out.trim().split("\n").sort(), ["done", "failed"]);
    });

    test(`${pool} keeps what had settled at an abort`, async () => {
      const { out } = await run(
        pool,
        `const controller = new AbortController();
        setInterval(() => fs.existsSync("hangs") && controller.abort(new Error("stop")), 10).unref();
        const options = { settle: true, concurrency: 1, signal: controller.signal };
        const { results } = await pool("./task.mjs", ["a", "hangs", "b"], options).catch((error) => error); ${PRINT}`,
      );
      assert.equal(out, "a\nstop\nstop\n");
    });
  }
});
