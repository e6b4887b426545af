// What a pool's threads and processes run.
import { parentPort } from "node:worker_threads";
import { SpoolWriter } from "../../remote/spool.js";
import { shareTerminal } from "../../runtime/terminal-sharing.js";
import { packError, uncloneable } from "./errors.js";
import { type Chunk, type Report, runChunk, type WorkerContext } from "./task.js";

/** A worker gets one `start`, then one chunk at a time, then `end`. */
export type Request =
  | { kind: "start"; workerId: number; shared: unknown; barsFolder: string | undefined }
  | { kind: "chunk"; chunk: Chunk }
  | { kind: "end" };

export type Reply = Report[] | "started";

export interface Printed {
  stream: "stdout" | "stderr";
  bytes: Uint8Array;
}

/** Longer than the program waits before it kills a worker, which it does with a warning. */
const ALONE_MS = 6000;

let context: WorkerContext;

(parentPort ?? process).on("message", async (request: Request) => {
  if (request.kind === "start") start(request);
  else if (request.kind === "chunk") await run(request.chunk);
  else end();
});
if (!parentPort) process.on("disconnect", exitAlone);

function start({ workerId, shared, barsFolder }: Request & { kind: "start" }): void {
  context = { workerId, shared, display: barsFolder ? new SpoolWriter(barsFolder) : undefined };
  // A process writes to the terminal itself, so its tasks' output has to keep clear of the bars there.
  if (!parentPort) shareTerminal({ create: false, capture: true });
  else for (const stream of ["stdout", "stderr"] as const) sendAtOnce(stream);
}

/** Node holds a thread's output until its last line is acknowledged, which a task that blocks never lets happen. */
function sendAtOnce(stream: Printed["stream"]): void {
  process[stream]._writev = (chunks, done) => {
    const bytes = new Uint8Array(Buffer.concat(chunks.map(({ chunk, encoding }) => Buffer.from(chunk, encoding))));
    parentPort?.postMessage({ tqdmPrinted: { stream, bytes } satisfies Printed });
    done();
  };
}

async function run(chunk: Chunk): Promise<void> {
  const reports = await runChunk(chunk, context, () => chunk.isTimed && reply("started"));
  await outputWritten();
  try {
    reply(reports.map((report) => (report.status === "done" ? report : { ...report, value: packError(report.value) })));
  } catch {
    reply([{ ...(reports[0] as Report), status: "failed", value: packError(uncloneable(chunk.firstIndex)) }]);
  }
}

/** Under a key of its own, since a task may send messages too. */
function reply(tqdmReply: Reply): void {
  if (parentPort) parentPort.postMessage({ tqdmReply });
  else process.send?.({ tqdmReply }, () => {});
}

/** From now on only what the tasks left pending keeps the worker alive. */
function end(): void {
  // A status that a task has set is not the worker's failure.
  process.on("beforeExit", () => {
    process.exitCode = 0;
  });
  if (parentPort) parentPort.unref();
  else process.disconnect?.();
}

/** With the program gone, nobody would end a worker that a timer or a connection keeps alive. */
async function exitAlone(): Promise<void> {
  await outputWritten();
  setTimeout(() => process.exit(0), ALONE_MS).unref();
}

/** So that a task's output comes before whatever the program prints about its result. */
function outputWritten(): Promise<unknown> {
  const waiting = [process.stdout, process.stderr].filter((stream) => stream.writableLength > 0);
  return Promise.all(waiting.map((stream) => new Promise((resolve) => stream.write("", resolve))));
}
