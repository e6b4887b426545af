import type { ChildProcess } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import type { Worker } from "node:worker_threads";
import { isOwnThread } from "../../api/own-thread.js";

/** From now on, the bars of this program's threads and child processes appear on its terminal. Idle until it has any. */
export function adoptChildren(): void {
  subscribe("child_process", (message) => onDemand().adopt((message as { process: ChildProcess }).process));
  subscribe("worker_threads", (message) => {
    const { worker } = message as { worker: Worker };
    if (!isOwnThread()) onDemand().adopt(worker, worker.threadId);
  });
}

function onDemand(): typeof import("./adopt.js") {
  return require("./adopt.js");
}
