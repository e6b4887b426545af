import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Display } from "../../display/display.js";
import { Receiver } from "../../remote/relay.js";
import { processFolder, removeFolder } from "../../system/private-folder.js";
import { randomName } from "../../system/random-name.js";
import { processState } from "../bar/process-state.js";
import { uncloneable, unpackError } from "./errors.js";
import type { Request } from "./pool-worker.js";
import { type Chunk, type Report, runChunk } from "./task.js";

export type Runtime = "worker_threads" | "child_process";

export interface Runner {
  /** Rejects if a worker dies. */
  run(chunk: Omit<Chunk, "stop">): Promise<Report[]>;
  /** Running tasks learn of it at their next update. */
  cancel(): void;
  close(): Promise<void>;
}

export interface RunnerSettings {
  workers: number;
  shared: unknown;
  display: Display | undefined;
}

export function inlineRunner({ shared, display }: RunnerSettings): Runner {
  const stop = new Int32Array(1);
  return {
    run: (chunk) => runChunk({ ...chunk, stop }, { workerId: 1, shared, display }),
    cancel: () => void stop.fill(1),
    async close() {},
  };
}

export async function poolRunner(runtime: Runtime, { workers, shared, display }: RunnerSettings): Promise<Runner> {
  const { Tinypool } = await import("tinypool");
  const { tmpdir } = require("node:os") as typeof import("node:os");
  const { deserialize, serialize } = require("node:v8") as typeof import("node:v8");
  const isThreads = runtime === "worker_threads";
  const sharedBytes = isThreads ? undefined : serialize(shared);
  const pool = new Tinypool({
    filename: join(__dirname, "pool-worker.js"),
    name: "run",
    runtime,
    minThreads: workers,
    maxThreads: workers,
    workerData: isThreads ? shared : undefined,
    env: process.env as Record<string, string>,
    // These describe the program's own entry, and would be taken for the worker's.
    execArgv: process.execArgv.some((flag) => /^(?:--input-type|--eval|--print|-[ep]+$)/.test(flag)) ? [] : undefined,
    serialization: "advanced",
    // With atomics, an idle thread's timers and output would stand still.
    useAtomics: false,
  });
  const folder = sharedBytes && (processFolder(`pool${randomName()}`) ?? mkdtempSync(join(tmpdir(), "tqdm-pool-")));
  const sharedFile = folder && join(folder, "shared");
  if (sharedFile && sharedBytes) writeFileSync(sharedFile, sharedBytes);
  const stop = folder ? join(folder, "stop") : new Int32Array(new SharedArrayBuffer(4));
  const receiver = display && Receiver.open(`pool${randomName()}`, display);
  if (receiver) processState.ticker.add(receiver);

  // tinypool doesn't notice a thread that calls process.exit, and doesn't say how a process died.
  const waiting = new Set<(error: unknown) => void>();
  let death: unknown;
  let isClosing = false;
  const die = (error: unknown): void => {
    if (isClosing) return;
    death ??= error;
    for (const reject of waiting) reject(death);
  };
  pool.on("error", die);
  for (const worker of pool.threads) {
    worker.once("error", (error: Error) => isThreads && die(error));
    worker.once("exit", (status: number | null, signal?: string) =>
      die(new Error(`tqdm: a worker died ${signal ? `by ${signal}` : `with status ${status}`}`)),
    );
  }

  return {
    run: (chunk) =>
      new Promise<Report[]>((resolve, rejectWith) => {
        // A thread's DataCloneError doesn't survive the trip as an Error.
        const reject = (error: unknown): void =>
          rejectWith(error instanceof Error ? error : uncloneable(chunk.firstIndex));
        if (death) throw death;
        waiting.add(reject);
        const unpacked = (report: Report): Report =>
          report.status === "done" ? report : { ...report, value: unpackError(report.value) };
        pool
          .run({ ...chunk, stop, sharedFile, barsFolder: receiver?.folder } satisfies Request)
          .then((sent: Report[] | Buffer) =>
            (Array.isArray(sent) ? sent : (deserialize(sent) as Report[])).map(unpacked),
          )
          .then(resolve, reject)
          .finally(() => waiting.delete(reject));
      }),
    cancel: () => (typeof stop === "string" ? writeFileSync(stop, "") : void Atomics.store(stop, 0, 1)),
    async close() {
      isClosing = true;
      if (receiver) processState.ticker.remove(receiver);
      receiver?.close(death ? "failed" : "cancelled");
      const destroyed = pool.destroy().catch(() => {});
      // It would wait for ever for the exit of a thread that has gone, or that is stuck in a system call.
      if (!death && waiting.size === 0) await destroyed;
      if (folder) removeFolder(folder);
    },
  };
}
