// A pool's worker, as a thread or as a process, behind one interface.
import { workerFile } from "../../system/thread.js";
import type { Printed, Reply, Request } from "./pool-worker.js";

export type Runtime = "worker_threads" | "child_process";

export interface PoolWorker {
  /** Throws if the request can't be cloned. */
  send(request: Request): void;
  kill(): void;
  readonly exited: Promise<unknown>;
  /** Unset for a process. */
  readonly threadId?: number;
}

/** A worker has ended, and no error of its own says why. */
export class WorkerDeath extends Error {}

interface Listeners {
  onReply(reply: Reply): void;
  /** Called however the worker ends. `isClean`: with status 0. */
  onEnd(cause: unknown, isClean?: boolean): void;
}

export function startWorker(runtime: Runtime, { onReply, onEnd }: Listeners): PoolWorker {
  const file = poolFile();
  // These describe the program's own entry, and would be taken for the worker's.
  const hasEntryFlags = process.execArgv.some((flag) => /^(?:--input-type|--eval|--print|-[ep]+$)/.test(flag));
  const execArgv = hasEntryFlags ? [] : undefined;
  const listen = (worker: NodeJS.EventEmitter, endEvent: string): Promise<unknown> => {
    worker.on("message", (message) => Object(message).tqdmReply && onReply(message.tqdmReply)).on("error", onEnd);
    return new Promise((resolve) =>
      worker.on(endEvent, (status: number | null, signal?: string) =>
        resolve(
          onEnd(
            new WorkerDeath(`tqdm: a worker died ${signal ? `by ${signal}` : `with status ${status}`}`),
            status === 0,
          ),
        ),
      ),
    );
  };
  if (runtime === "worker_threads") {
    const { Worker } = require("node:worker_threads") as typeof import("node:worker_threads");
    const thread = new Worker(file, { execArgv }).on("message", (message) => {
      const printed: Printed | undefined = Object(message).tqdmPrinted;
      if (printed) process[printed.stream].write(printed.bytes);
    });
    return {
      send: (request) => thread.postMessage(request),
      kill: () => void thread.terminate(),
      exited: listen(thread, "exit"),
      threadId: thread.threadId,
    };
  }
  const { fork } = require("node:child_process") as typeof import("node:child_process");
  // A task's output goes straight to the program's own descriptors.
  const child = fork(file, {
    execArgv: execArgv ?? process.execArgv,
    stdio: ["ignore", "inherit", "inherit", "ipc"],
    serialization: "advanced",
  });
  return {
    // A send that fails means that the process has died, which its exit explains better.
    send: (request) => void child.send(request, () => {}),
    kill: () => void child.kill("SIGKILL"),
    exited: listen(child, "close"),
  };
}

function poolFile(): string {
  try {
    return workerFile("pool");
  } catch (error) {
    throw new Error(`tqdm: a pool can't start: ${(error as Error).message}`);
  }
}
