import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { Queue } from "bullmq";
import { watchQueue } from "../../src/integrations/bullmq.js";
import { folder, needs, ROOT, shell, until } from "../helpers/shell.js";

const WORKER = `const { Worker } = require("${ROOT}/node_modules/bullmq");
  const { Tqdm } = require("tqdm-node"); const { jobProgress } = require("tqdm-node/bullmq");
  new Worker("videos", async (job) => {
    const bar = new Tqdm({ total: 4, display: jobProgress(job), mininterval: 0 });
    if (job.name === "bad") throw new Error("no");
    bar.update(2);
    if (job.name === "long" && process.argv[2] === "doomed") await new Promise(() => {});
    bar.update(2); bar.close();
  }, { connection: { path: "redis.sock" }, lockDuration: 1000, stalledInterval: 300 });`;

test("a watcher follows a queue through a worker's death", needs("redis-server"), async (t) => {
  const cwd = folder({ "worker.cjs": WORKER });
  const children = [spawn("redis-server", ["--port", "0", "--unixsocket", "redis.sock", "--save", ""], { cwd })];
  const startWorker = (name) => children[children.push(spawn("node", ["worker.cjs", name], { cwd })) - 1];
  await until(() => existsSync(`${cwd}/redis.sock`));
  const queue = new Queue("videos", { connection: { path: `${cwd}/redis.sock` } });
  t.after(async () => {
    await queue.close();
    for (const child of children) child.kill("SIGKILL");
  });
  for (const name of ["long", "bad", "short"]) await queue.add(name, {});

  const seen = [];
  const watching = watchQueue(queue, { interval: 0.05, display: { show: (snapshot) => seen.push(snapshot) } });
  const doomed = startWorker("doomed");
  await until(() => seen.some(({ desc, n, total }) => desc === "long 1" && n === 2 && total === 4));
  doomed.kill("SIGKILL");
  startWorker("healthy");

  assert.deepEqual(await watching, { completed: 2, failed: 1, active: 0 });
  assert.deepEqual([seen.at(-1).desc, seen.at(-1).n, seen.at(-1).total, seen.at(-1).status], ["videos", 3, 3, "done"]);
  assert.notEqual(seen.findLast(({ desc }) => desc === "long 1").status, "running");
  await until(async () => (await queue.getJob("1")).progress.status === "done");
});

test("a signal ends the watch while Redis is down", needs("redis-server"), async (t) => {
  const source = `import { Queue } from "${ROOT}/node_modules/bullmq/dist/cjs/index.js"; import { watchQueue } from "tqdm-node/bullmq";
    const queue = new Queue("videos", { connection: { path: "redis.sock" } }).on("error", () => {});
    await queue.add("job", {});
    const controller = new AbortController();
    queue.once("error", () => controller.abort());
    console.log(await watchQueue(queue, { interval: 0.001, signal: controller.signal, display: "json" }));
    process.exit();`;
  const cwd = folder({ "main.mjs": source });
  const redis = spawn("redis-server", ["--port", "0", "--unixsocket", "redis.sock", "--save", ""], { cwd });
  t.after(() => redis.kill("SIGKILL"));
  await until(() => existsSync(`${cwd}/redis.sock`));
  const { out, records } = await shell(
    `node main.mjs 2>log & await_text videos log; kill -9 ${redis.pid}; wait; cat log >&2`,
    { cwd },
  );
  assert.deepEqual([out, records.at(-1).status], ["{ completed: 0, failed: 0, active: 0 }\n", "cancelled"]);
});
