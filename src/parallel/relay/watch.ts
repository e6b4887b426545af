import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import type { Worker } from "node:worker_threads";
import { resolveDisplay } from "../../display/choose.js";
import { outputFor } from "../../display/standard-output.js";
import { isOwnThread } from "../../system/thread.js";

let isAdopting = false;

/** From now on, the bars of this program's threads and child processes appear on its terminal. Idle until it has any. */
export function adoptChildren(): void {
  subscribe("child_process", (message) => onChild((message as { process: ChildProcess }).process));
  subscribe("worker_threads", (message) => {
    const { worker } = message as { worker: Worker };
    if (!isOwnThread()) onChild(worker, worker.threadId);
  });
}

function onChild(child: NodeJS.EventEmitter, threadId?: number): void {
  // A loader may start a child of its own to serve the require below.
  if (isAdopting || resolveDisplay("auto", outputFor(null)) !== "bar") return;
  isAdopting = true;
  try {
    (require("./adopt.js") as typeof import("./adopt.js")).adopt(child, threadId);
  } finally {
    isAdopting = false;
  }
}
