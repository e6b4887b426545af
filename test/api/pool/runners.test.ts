// How a pool's workers end, fail and are replaced.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { program } from "../../helpers/shell.js";

for (const map of ["threadMap", "processMap"]) {
  const run = (task, code) =>
    program(`import { readFileSync } from "node:fs"; import { ${map} as map } from "tqdm-node"; ${code}`, {
      files: {
        "task.mjs": `import fs from "node:fs"; import { threadId } from "node:worker_threads"; export default ${task}`,
      },
    });

  describe(map, { concurrency: 3 }, () => {
    test("writes that a task didn't await are finished, also by a worker that is replaced", async () => {
      const { out, err } = await run(
        "(n) => { setTimeout(() => fs.appendFile('out', String(n), () => console.log('late')), 200); }",
        `await map("task.mjs", [1, 2, 3], { concurrency: 1, tasksPerWorker: 2 });
        console.log([...readFileSync("out", "utf8")].sort().join());`,
      );
      assert.equal(out, "late\nlate\nlate\n1,2,3\n");
      // A slow run writes more than one line of the meter.
      assert.match(err, /^(.* \d\/3 \[.*\]\n)+$/);
    });

    test("a worker that never exits is killed, with a warning", async () => {
      const { out, err, status } = await run(
        "(n) => setInterval(() => {}, 99) && n",
        'console.log(await map("task.mjs", [1]))',
      );
      assert.deepEqual([out, status], ["[ 1 ]\n", 0]);
      assert.match(err, /^tqdm: a worker was killed, since it had work pending 5 s after/m);
    });

    test("a cancelled run doesn't wait for it", async () => {
      const { err, status } = await run(
        "() => { setInterval(() => {}, 99); }",
        `const stop = new AbortController();
        try { for await (const _ of map("task.mjs", [1], { signal: stop.signal })) stop.abort(); } catch {}`,
      );
      assert.deepEqual([status, err.includes("tqdm:")], [0, false]);
    });

    for (const [how, task, code] of [
      ["after a break", "n", 'for await (const n of map("task.mjs", [1], { concurrency: 1 })) break;'],
      [
        "after a failure, while their worker is busy",
        "n === 2 ? new Promise((_, reject) => setTimeout(reject, 300)) : n === 3 && new Promise((go) => setTimeout(go, 2000))",
        'await map("task.mjs", [1, 2, 3], { concurrency: 2 }).catch(() => {});',
      ],
      ["when a task has set an exit status", "(process.exitCode = 1)", 'await map("task.mjs", [1]);'],
    ]) {
      test(`pending writes finish ${how}`, async () => {
        const { out, status } = await run(
          `(n) => { if (n === 1) setTimeout(() => fs.writeFileSync('out', 'late'), 1800); return ${task}; }`,
          `${code} console.log(readFileSync("out", "utf8"));`,
        );
        assert.deepEqual([out, status], ["late\n", 0]);
      });
    }

    test("workers that are leaving don't pile up", async () => {
      const { out } = await run(
        "(n) => { fs.writeFileSync(n + '.alive', ''); setTimeout(() => fs.rmSync(n + '.alive'), 600); return fs.readdirSync('.').filter((name) => name.endsWith('.alive')).length; }",
        'console.log(Math.max(...await map("task.mjs", [1, 2, 3, 4, 5], { concurrency: 1, tasksPerWorker: 1 })));',
      );
      assert.ok(Number(out) <= 2, out);
    });

    test("settle goes on after a failure or a death, which fails only its own task", async () => {
      const { out, last } = await run(
        "(n) => { if (n === 2) throw new Error('two'); if (n === 4) process.exit(3); return n; }",
        `const results = await map("task.mjs", [1, 2, 3, 4, () => {}, 6], { settle: true, chunkSize: 3, concurrency: 2 });
        console.log(results.map(({ value, reason }) => value ?? reason.message.replace(/.* died with /, "")).join());`,
      );
      assert.match(out, /^1,two,3,status 3 at item 3,.*at item 4: .*cloned\.,6\n$/);
      assert.match(last, / 6\/6 .*rejected=3\]$/);
    });

    test("no worker runs more than tasksPerWorker, and a new one takes the old one's id", async () => {
      const { out } = await run(
        "(_, { workerId }) => [workerId, process.pid + '/' + threadId]",
        `const results = await map("task.mjs", Array(7), { concurrency: 1, chunkSize: 5, tasksPerWorker: 3 });
        const workers = results.map(([, worker]) => worker);
        console.log(results.map(([id]) => id).join(""), workers.map((worker) => workers.indexOf(worker)).join(""));`,
      );
      assert.equal(out, "1111111 0003336\n");
    });
  });
}
