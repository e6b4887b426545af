import { join } from "node:path";
import type { Worker, WorkerOptions } from "node:worker_threads";

/** Starts a helper thread that never keeps the process alive or brings it down. `file` is beside the bundle. */
export function startThread(file: string, options: WorkerOptions = {}): Worker {
  class HelperThread extends workerThreads().Worker {
    static readonly isTqdmHelper = true;
  }
  // Left to itself, a worker pipes into process.stdout, which would make a shared pipe non-blocking.
  const worker = new HelperThread(join(__dirname, file), { stdout: true, stderr: true, execArgv: [], ...options });
  worker.on("error", () => {}).unref();
  return worker;
}

/** Whether `startThread` made it, rather than the program. */
export function isHelperThread(worker: Worker): boolean {
  return "isTqdmHelper" in worker.constructor;
}

/** 0 on the main thread. */
export function currentThreadId(): number {
  return workerThreads().threadId;
}

function workerThreads(): typeof import("node:worker_threads") {
  return require("node:worker_threads");
}
