import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { describe, test } from "node:test";
import { folder, ROOT, start, until } from "../../helpers/shell.js";

// The built package, since its workers run from dist/.
const { processMap, threadMap } = createRequire(__filename)(ROOT);

const cwd = folder({
  "tasks.mjs": `import { existsSync, writeFileSync } from "node:fs"; import { setTimeout as sleep } from "node:timers/promises";
    export default (n, { shared, workerId }) => [n * shared.factor, workerId];
    export async function waiting(file) { while (file && !existsSync(file)) await sleep(10); return file; }
    export function throwing(n) { if (n === 2) throw Object.assign(new RangeError('=HYPERLINK("x")'), { code: "E2" }); return n; }
    export const odd = () => () => {};
    export function dying(n) { if (n === 2) process.exit(9); }
    export function counting(n, { bar }) { bar.total = n; bar.updateTo(n); }
    export function endless(file, { bar }) {
      writeFileSync(file + ".began", "");
      try { for (;;) bar.update(); } finally { writeFileSync(file, "cleaned up"); }
    }`,
});
const tasks = `${cwd}/tasks.mjs`;
const recorder = () => {
  const last = new Map();
  return {
    last,
    display: { show: (snapshot) => last.set(snapshot.id, snapshot) },
    endings: () => [...last.values()].map(({ n, status }) => `${n} ${status}`),
  };
};

for (const [kind, map, base] of [
  ["threadMap", threadMap, {}],
  ["processMap", processMap, {}],
  ["inline", threadMap, { inline: true }],
]) {
  const run = (items, options) => map(tasks, items, { display: "none", concurrency: 2, ...base, ...options });

  describe(kind, () => {
    test("maps in order, in chunks, with shared data", async () => {
      const seen = recorder();
      const results = await run([1, 2, 3, 4, 5], { shared: { factor: 10 }, chunkSize: 2, display: seen.display });
      assert.deepEqual([results.map(([value]) => value), seen.endings()], [[10, 20, 30, 40, 50], ["5 done"]]);
      assert.ok(results.every(([, workerId]) => workerId === 1 || workerId === 2));
    });

    test("reads its input only as results are taken", async () => {
      let read = 0;
      function* numbers() {
        for (;;) yield read++;
      }
      for await (const [value] of run(numbers(), { shared: { factor: 1 } })) if (value === 3) break;
      assert.ok(read <= 13, String(read));
    });

    test("a task's own bar shows", async () => {
      const seen = recorder();
      await run([7, 7], { name: "counting", workerBars: true, display: seen.display });
      assert.deepEqual(seen.endings(), ["2 done", "7 done", "7 done"]);
    });

    test("a task that throws fails its bar, rejects with the cause, and is text in the timings", async () => {
      const [seen, timings] = [recorder(), `${cwd}/${kind}.csv`];
      const failing = run([1, 2], {
        name: "throwing",
        concurrency: 1,
        workerBars: true,
        display: seen.display,
        timings,
      });
      await assert.rejects(
        async () => failing,
        (error) => error instanceof RangeError && error.code === "E2" && /tasks\.mjs/.test(error.stack),
      );
      assert.deepEqual(seen.endings(), ["1 failed", "0 done", "0 failed"]);
      assert.match(
        readFileSync(timings, "utf8"),
        /^id,seconds,pid,thread,status,error\r\n0,[\d.]+,\d+,\d+,done,\r\n1,.*,failed,"'=HYPERLINK\(""x""\)"\r\n$/,
      );
    });

    test("a missing export is named", () =>
      assert.rejects(async () => run([1], { name: "nope" }), /exports no function named "nope"/));

    if (base.inline) return;

    test("can yield as completed", async () => {
      const [order, file] = [[], `${cwd}/${kind}.go`];
      for await (const result of run([file, ""], { name: "waiting", ordered: false })) {
        order.push(result);
        writeFileSync(file, "");
      }
      assert.deepEqual(order, ["", file]);
    });

    test("a result that can't be sent is named", () =>
      assert.rejects(async () => run([1], { name: "odd" }), /item 0.*plain data/));

    test("a worker that dies rejects", async () => {
      const seen = recorder();
      await assert.rejects(
        async () => run([2], { name: "dying", workerBars: true, display: seen.display }),
        /died with status 9/,
      );
      assert.deepEqual(seen.endings(), ["0 failed", "0 failed"]);
    });

    test("a busy task learns of a cancel at its next update", async () => {
      const [controller, file] = [new AbortController(), `${cwd}/${kind}.end`];
      const rejected = assert.rejects(async () => run([file], { name: "endless", signal: controller.signal }), {
        name: "AbortError",
      });
      await until(() => existsSync(`${file}.began`));
      controller.abort();
      await rejected;
      assert.equal(readFileSync(file, "utf8"), "cleaned up");
    });
  });
}

test("a busy process stops when its parent is killed", async () => {
  const source = `import { processMap } from "tqdm-node"; await processMap("${tasks}", ["orphan"], { name: "endless" })`;
  const run = start(`exec node --input-type=module -e '${source}'`);
  await until(() => existsSync(`${run.cwd}/orphan.began`));
  run.child.kill("SIGKILL");
  await until(() => existsSync(`${run.cwd}/orphan`));
  assert.equal((await run.ended).signal, "SIGKILL");
});

test("a run that is awaited and then looped over runs each task once", async () => {
  let started = 0;
  const run = threadMap(tasks, [1, 3], {
    name: "throwing",
    inline: true,
    display: { show: ({ status }) => status === "done" && started++ },
  });
  const looped = [];
  assert.deepEqual(await run, [1, 3]);
  for await (const result of run) looped.push(result);
  assert.deepEqual([looped, started], [[1, 3], 1]);
});

test("a run that was looped over refuses to run again", async () => {
  const run = threadMap(tasks, [1], { name: "throwing", inline: true, display: "none" });
  for await (const _ of run);
  await assert.rejects(async () => run, /already looped over/);
});
