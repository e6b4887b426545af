import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { existsSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { POSTGRES, startPostgres } from "../helpers/postgres.js";
import { needs, ROOT, shell, until } from "../helpers/shell.js";
import { project, TOOLS } from "./project.js";

const PRELUDE = `const { FlowProducer, Queue, QueueEvents, Worker } = require("bullmq"); const { watchQueue } = require("tqdm-node/bullmq");
  const connection = { path: "redis.sock" };
  const last = new Map();
  const options = { interval: 0.05, display: { show: (snapshot) => last.set(snapshot.id, snapshot) } };
  const shown = async (count) => { while (last.size < count) await new Promise((resolve) => setTimeout(resolve, 10)); };
  const report = (value) => { console.log(JSON.stringify(value)); process.exit(); };
  const endings = () => [...last.values()].map(({ n, total, status, postfix }) => [n, total, status, postfix]);`;

const removing = (connection) => `
  const queue = new Queue("q", { connection: ${connection}, defaultJobOptions: { removeOnComplete: true, removeOnFail: true } });
  for (let job = 0; job < 50; job++) await queue.add(job === 9 ? "bad" : "good", {});
  const watching = watchQueue(queue, options);
  await shown(1);
  new Worker("q", async (job) => { await shown(2); await job.updateProgress(100); if (job.name === "bad") throw new Error(); }, { connection });
  report([await watching, ...endings().slice(0, 2)]);`;
const REMOVED = [{ completed: 49, failed: 1, active: 0 }, [50, 50, "done", ""], [100, 100, "done", ""]];

const flow = (childQueue) => `
  await new FlowProducer({ connection }).add({ name: "parent", queueName: "q", children: [{ name: "child", queueName: "${childQueue}" }] });
  const watching = watchQueue(new Queue("q", { connection }), options);
  await shown(1);
  new Worker("${childQueue}", async () => { throw new Error(); }, { connection });
  await watching;
  report(endings()[0]);`;

const CASES = {
  "jobs that are removed as they finish are counted": [removing("connection"), REMOVED],
  "the same over a connection of the user's": [removing('new (require("ioredis"))(connection)'), REMOVED],
  "a failed child ends the watch": [flow("q"), [1, 2, "done", { blocked: 1 }]],
  "so does one in another queue": [flow("other"), [0, 1, "done", { blocked: 1 }]],
  "a synchronous sandboxed processor reports every step": [
    `const steps = [];
    const worker = new Worker("q", process.cwd() + "/sandbox.cjs", { connection }).on("progress", (_, { n }) => steps.push(n));
    await new Queue("q", { connection }).add("job", {});
    await new Promise((resolve) => worker.on("completed", resolve));
    await worker.close();
    report([...new Set(steps)].sort());`,
    [0, 1, 2, 3],
  ],
};
const SANDBOX = `const { trange } = require("tqdm-node"); const { jobProgress } = require("tqdm-node/bullmq");
  module.exports = async (job) => { for (const _ of trange(3, { display: jobProgress(job), mininterval: 0 })); };`;

for (const [version, modules] of [
  [5, { bullmq: `${TOOLS}/bullmq5`, ioredis: `${TOOLS}/ioredis` }],
  [6, { bullmq: `${ROOT}/node_modules/bullmq`, ioredis: `${ROOT}/node_modules/ioredis` }],
]) {
  for (const [behaviour, [code, expected]] of Object.entries(CASES)) {
    test(`BullMQ ${version}: ${behaviour}`, needs("redis-server"), async (t) => {
      const cwd = project({ "main.cjs": `${PRELUDE} (async () => { ${code} })();`, "sandbox.cjs": SANDBOX });
      for (const [name, path] of Object.entries(modules)) symlinkSync(path, `${cwd}/node_modules/${name}`);
      const redis = spawn("redis-server", ["--port", "0", "--unixsocket", "redis.sock", "--save", ""], { cwd });
      t.after(() => redis.kill("SIGKILL"));
      await until(() => existsSync(`${cwd}/redis.sock`));
      const { out, err } = await shell("node main.cjs", { cwd, timeout: 20_000 });
      assert.deepEqual([out.trim(), err], [JSON.stringify(expected), ""]);
    });
  }
}

/** The cases' classes take the backend as their last argument. */
const ON_POSTGRES = PRELUDE.replace(
  /^.*?;/,
  `const bull = require("bullmq");
  const [FlowProducer, Queue, Worker] = [bull.FlowProducer, bull.Queue, bull.Worker].map((Class) =>
    function (...args) { return new Class(...args, bull.createPostgresBackend); });`,
).replace('{ path: "redis.sock" }', "{ migrate: true }");
const migrated = (code) => `await new Queue("q", { connection }).waitUntilReady(); ${code}`;

for (const [behaviour, [code, expected]] of Object.entries({
  ...Object.fromEntries(Object.entries(CASES).filter(([, [code]]) => !/ioredis|sandbox/.test(code))),
  "the same over a URL": [migrated(removing('"postgres://"')), REMOVED],
  "the same over a pool": [
    migrated(removing('new (require("pg").Pool)({ options: "-c search_path=bullmq" })')),
    REMOVED,
  ],
})) {
  test(`BullMQ on PostgreSQL: ${behaviour}`, POSTGRES, async (t) => {
    const cwd = project({ "main.cjs": `${ON_POSTGRES} (async () => { ${code} })();` });
    for (const name of ["bullmq", "pg"]) symlinkSync(`${ROOT}/node_modules/${name}`, `${cwd}/node_modules/${name}`);
    const { out, err } = await shell("node main.cjs", { cwd, env: await startPostgres(t), timeout: 20_000 });
    assert.deepEqual([out.trim(), err], [JSON.stringify(expected), ""]);
  });
}
