import { startThread } from "../../system/thread.js";
import type { Extent } from "./extent.js";

export type Question =
  { extents: Extent[]; delimiter: Uint8Array } | { members: string[]; wants: "bytes" | "entries"; since: number };

/** Works out a total on another thread, so that the copy needn't wait. Rejects if it can't be had. */
export function inBackground(question: Question): Promise<number> {
  return new Promise((resolve, reject) => {
    startThread("total", { workerData: question }).on("message", resolve).on("error", reject).unref();
  });
}
