import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { program } from "../../helpers/shell.js";

describe("pools", { concurrency: 2 }, () => {
  const task = `import fs from "node:fs";
    export default (item) => {
      const isFirstTry = !fs.existsSync(item);
      fs.writeFileSync(item, "");
      if (item === "hangs") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      while (item === "slow" && isFirstTry);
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
