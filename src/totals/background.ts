import { join } from "node:path";
import type { Extent } from "./extent.js";

export type Question = { extents: Extent[]; delimiter: Uint8Array } | { directory: string; wants: "bytes" | "entries" };

/** Works out a total on another thread, so that the copy needn't wait. undefined if it can't be had. */
export function inBackground(question: Question): Promise<number | undefined> {
  return new Promise<number | undefined>((resolve) => {
    const { Worker } = require("node:worker_threads") as typeof import("node:worker_threads");
    new Worker(join(__dirname, "total-worker.js"), { workerData: question, stdout: true, stderr: true })
      .on("message", resolve)
      .on("error", () => resolve(undefined))
      .unref();
  }).catch(() => undefined);
}
