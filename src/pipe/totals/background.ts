import { startThread } from "../../system/thread.js";
import type { Extent } from "./extent.js";

export type Question = { extents: Extent[]; delimiter: Uint8Array } | { directory: string; wants: "bytes" | "entries" };

/** Works out a total on another thread, so that the copy needn't wait. undefined if it can't be had. */
export function inBackground(question: Question): Promise<number | undefined> {
  return new Promise<number | undefined>((resolve) => {
    startThread("total", { workerData: question })
      .on("message", resolve)
      .on("error", () => resolve(undefined))
      .unref();
  }).catch(() => undefined);
}
