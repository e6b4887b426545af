import type { Worker } from "node:worker_threads";
import { startThread } from "../../system/thread.js";
import { ThreadLock } from "../../system/thread-lock.js";
import type { CopyPlan } from "../plan.js";
import type { CopyState } from "./copier.js";
import type { Side } from "./tally.js";

/** Starting a thread costs more than copying this much. */
const LARGE_STREAM = 4 * 1024 * 1024;

export interface Handover {
  /** A descriptor, or the paths of regular files. */
  input: number | readonly string[];
  /** undefined if the data is discarded. */
  output: number | undefined;
  plan: CopyPlan;
  state: CopyState;
}

export interface Handback {
  state: CopyState;
  failure?: { side: Side; code: string };
  /** The paths that couldn't be read. */
  unread: { path: string; code: string }[];
}

export type Log = (level: "DEBUG" | "WARNING", message: string) => void;

export type Reply = { kind: "ready" } | { kind: "log"; entry: Parameters<Log> } | ({ kind: "ended" } & Handback);

/** The main thread's end of the copy worker, which starts once the stream proves large. */
export class CopyThread {
  isReady = false;
  readonly #log: Log;
  #worker: Worker | undefined;
  #bytesUntilLarge = LARGE_STREAM;
  #running: { resolve(handback: Handback): void; reject(error: Error): void } | undefined;

  constructor(log: Log) {
    this.#log = log;
  }

  /** Tell it what the main thread has copied. */
  observe(length: number): void {
    const wasSmall = this.#bytesUntilLarge > 0;
    this.#bytesUntilLarge -= length;
    if (wasSmall && this.#bytesUntilLarge <= 0) this.#start();
  }

  /** For a job that is known to be long. */
  startNow(): void {
    this.observe(LARGE_STREAM);
  }

  /** Copies the rest of the input. */
  copy(handover: Handover): Promise<Handback> {
    this.#worker?.ref();
    this.#worker?.postMessage(handover);
    return new Promise<Handback>((resolve, reject) => {
      this.#running = { resolve, reject };
    }).finally(() => this.#worker?.unref());
  }

  #start(): void {
    try {
      // Ending a thread while it loads koffi aborts the whole process, so an exit waits for that.
      const loading = new ThreadLock();
      process.on("exit", () => loading.close());
      const options = { workerData: loading.cell, resourceLimits: { maxYoungGenerationSizeMb: 2 } };
      this.#worker = startThread("copy", options)
        .on("message", (reply: Reply) => this.#receive(reply))
        .on("error", (error) => {
          this.isReady = false;
          this.#running?.reject(error);
        });
      this.#worker.unref();
    } catch {
      // No thread to be had: the main thread carries on.
    }
  }

  #receive(reply: Reply): void {
    if (reply.kind === "log") this.#log(...reply.entry);
    else if (reply.kind === "ended") this.#running?.resolve(reply);
    else {
      this.isReady = true;
      this.#log("DEBUG", "the copy worker is ready");
    }
  }
}
