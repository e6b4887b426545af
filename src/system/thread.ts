import { existsSync } from "node:fs";
import { sep } from "node:path";
import type { Worker, WorkerOptions } from "node:worker_threads";
import { freeAddressSpace } from "./proc.js";

/** The default is 512, and our threads have little code. */
const CODE_RANGE_MB = 16;
const ROOM_FOR_A_THREAD = 256 * 2 ** 20;

let hasStarted = false;

/** The entry of a thread, built from `NAME-worker.ts`. Throws if a bundler has left it behind. */
export function workerFile(name: string): string {
  // The prefix keeps it apart from the program's own files, which a bundle's folder holds.
  const file = typeof __dirname === "string" ? [__dirname, `tqdm-${name}-worker.js`].join(sep) : "";
  if (!existsSync(file)) throw new Error('a bundle lacks its worker files; mark "tqdm-node" as external');
  return file;
}

/** Starts a helper thread that never keeps the process alive or brings it down. */
export function startThread(name: string, options: WorkerOptions = {}): Worker {
  class HelperThread extends workerThreads().Worker {
    static readonly isTqdmHelper = true;
  }
  // V8 aborts the whole process if it can't reserve a new thread's memory, as under `ulimit -v`.
  if (freeAddressSpace() < ROOM_FOR_A_THREAD) throw new Error("there is too little address space for a thread");
  const resourceLimits = { codeRangeSizeMb: CODE_RANGE_MB, ...options.resourceLimits };
  // Left to itself, a worker pipes into process.stdout, which would make a shared pipe non-blocking.
  const settings = { stdout: true, stderr: true, execArgv: [], ...options, resourceLimits };
  const worker = new HelperThread(workerFile(name), settings);
  worker.on("error", () => {}).unref();
  hasStarted = true;
  return worker;
}

export function hasStartedThread(): boolean {
  return hasStarted;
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
