import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Display } from "../../display/display.js";
import { Receiver } from "../../remote/relay.js";
import { processState } from "../../runtime/process-state.js";
import { attempt } from "../../system/attempt.js";
import { processFolder, removeFolder } from "../../system/private-folder.js";
import { randomName } from "../../system/random-name.js";
import { unpackError } from "./errors.js";
import { type Chunk, type Report, runChunk } from "./task.js";
import { type PoolWorker, type Runtime, startWorker } from "./workers.js";

export interface Runner {
  /** Rejects if a worker dies. Never called while all the workers are busy. */
  run(chunk: Omit<Chunk, "stop">): Promise<Report[]>;
  /** Running tasks learn of it at their next update. */
  cancel(): void;
  /** Resolves to the failure of a worker that was idle, such as a rejection that a task never awaited. */
  close(): Promise<{ cause: unknown } | undefined>;
}

export interface RunnerSettings {
  shared: unknown;
  display: Display | undefined;
}

export function inlineRunner({ shared, display }: RunnerSettings): Runner {
  const stop = new Int32Array(1);
  return {
    run: (chunk) => runChunk({ ...chunk, stop }, { workerId: 1, shared, display }),
    cancel: () => void stop.fill(1),
    close: async () => undefined,
  };
}

/** Starts a worker whenever a chunk finds none idle. */
export function poolRunner(runtime: Runtime, { shared, display }: RunnerSettings): Runner {
  const folder = runtime === "child_process" ? processFolder(`pool${randomName()}`) : undefined;
  const stop = runtime === "worker_threads" ? new Int32Array(new SharedArrayBuffer(4)) : folder && join(folder, "stop");
  const receiver = display && Receiver.open(`pool${randomName()}`, display);
  if (receiver) processState.ticker.add(receiver);
  const all: PoolWorker[] = [];
  const idle: PoolWorker[] = [];
  const busy = new Map<PoolWorker, { resolve(reports: Report[]): void; reject(cause: unknown): void }>();
  let death: { cause: unknown } | undefined;
  let isClosing = false;

  const addWorker = (): PoolWorker => {
    const worker = startWorker(runtime, {
      onReply(reports) {
        busy.get(worker)?.resolve(reports.map(unpacked));
        busy.delete(worker);
        idle.push(worker);
      },
      onEnd(cause, isClean) {
        if (!(isClean && isClosing)) death ??= { cause };
        busy.get(worker)?.reject(cause);
      },
    });
    worker.send({ kind: "start", workerId: all.push(worker), shared, barsFolder: receiver?.folder });
    return worker;
  };

  return {
    run: (chunk) =>
      new Promise((resolve, reject) => {
        if (death) throw death.cause;
        const worker = idle.pop() ?? addWorker();
        worker.send({ kind: "chunk", chunk: { ...chunk, stop } });
        busy.set(worker, { resolve, reject });
      }),
    cancel() {
      if (typeof stop === "string") attempt(() => writeFileSync(stop, ""));
      else if (stop) Atomics.store(stop, 0, 1);
    },
    async close() {
      isClosing = true;
      if (receiver) processState.ticker.remove(receiver);
      receiver?.close(death ? "failed" : "cancelled");
      // A busy thread may be stuck in a system call, so its exit isn't waited for.
      for (const worker of busy.keys()) worker.kill();
      const others = all.filter((worker) => !busy.has(worker));
      for (const worker of others) worker.send({ kind: "end" });
      await Promise.all(others.map(({ exited }) => exited));
      if (folder) removeFolder(folder);
      return death;
    },
  };
}

function unpacked(report: Report): Report {
  return report.status === "done" ? report : { ...report, value: unpackError(report.value) };
}
