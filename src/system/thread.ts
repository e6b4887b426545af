import { join } from "node:path";
import type { Worker, WorkerOptions } from "node:worker_threads";

let isStarting = false;

/** Whether the thread that is being started is one of ours, and so will have no bars to adopt. */
export function isOwnThread(): boolean {
  return isStarting;
}

/** A helper that never keeps the process alive or brings it down. `file` is beside the bundle. */
export function startThread(file: string, options: WorkerOptions = {}): Worker {
  const { Worker } = require("node:worker_threads") as typeof import("node:worker_threads");
  isStarting = true;
  try {
    // Left to itself, a worker pipes into process.stdout, which would make a shared pipe non-blocking.
    const worker = new Worker(join(__dirname, file), { stdout: true, stderr: true, execArgv: [], ...options });
    worker.on("error", () => {}).unref();
    return worker;
  } finally {
    isStarting = false;
  }
}
