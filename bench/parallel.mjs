// Updates from worker threads, and --collect. Needs Debian's time.
import { once } from "node:events";
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { Tqdm } from "../dist/index.mjs";
import { printTable, ROOT, race, run, TQDM } from "./measure.mjs";

const STEPS = 1e8;
const SENDERS = 1000;
const cwd = mkdtempSync(join(tmpdir(), "tqdm-bench-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));

const bar = new Tqdm({ display: "none" });
const fed = await Promise.all([1, 2].map(() => updateCost("feed(workerData)")));
const own = await updateCost("new Tqdm({ display: { show() {} } })");
printTable(
  ["from a worker thread", "ns an update"],
  [
    [`two threads feeding one bar (count ${bar.n === 2 * STEPS ? "exact" : "WRONG"})`, Math.max(...fed).toFixed(1)],
    ["its own bar", own.toFixed(1)],
  ],
);
printTable(["--collect, 1,000 senders", "records a second", "peak memory", "sum"], [200, 2000].map(collecting));

async function updateCost(makeBar) {
  const source = `const { feed, Tqdm } = require(${JSON.stringify(ROOT)});
    const { parentPort, workerData } = require("node:worker_threads");
    const bar = ${makeBar}, start = performance.now();
    for (let step = 0; step < ${STEPS}; step++) bar.update();
    parentPort.postMessage(((performance.now() - start) * 1e6) / ${STEPS});`;
  return (await once(new Worker(source, { eval: true, workerData: bar.share() }), "message"))[0];
}

function collecting(total) {
  for (let n = 1; n <= total; n++) {
    const status = n < total ? "running" : "done";
    const record = (id) => ({
      tqdm: 1,
      id: `k3j9x0q2mz-${id}`,
      desc: `job ${id}`,
      n,
      total,
      unit: "it",
      elapsed: n / 9.7,
      rate: 9.7,
      remaining: (total - n) / 9.7,
      status,
    });
    appendFileSync(
      join(cwd, `${total}`),
      Array.from({ length: SENDERS }, (_, id) => `${JSON.stringify(record(id))}\n`).join(""),
    );
  }
  const [seconds] = race([`cat ${total} | /usr/bin/time -f %M -o kb ${TQDM} --collect --display bar 2>frames`], {
    cwd,
  });
  const isExact = run("tail -n 1 frames", cwd).includes(` ${total * SENDERS}/${total * SENDERS} `);
  const speed = Math.round((total * SENDERS) / seconds / 1000) * 1000;
  return [
    `${(total * SENDERS).toLocaleString("en")} records`,
    speed.toLocaleString("en"),
    `${(run("cat kb", cwd) / 1024).toFixed(0)} MB`,
    isExact ? "exact" : "WRONG",
  ];
}
