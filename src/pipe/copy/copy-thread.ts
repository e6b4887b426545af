import type { Worker } from "node:worker_threads";
import { startThread } from "../../system/thread.js";
import { ThreadLock } from "../../system/thread-lock.js";
import type { Rejection } from "../count/counter.js";
import type { CounterState } from "../count/counters.js";
import type { StopState } from "../count/stop-at.js";
import { CopyError } from "./io.js";
import type { OutputPipe } from "./output-pipe.js";
import type { Side } from "./tally.js";

/** Starting a thread costs more than copying this much. */
const LARGE_STREAM = 4 * 1024 * 1024;

export interface Handover {
  input: number;
  output: number | null;
  state: CounterState;
  memory: SharedArrayBuffer;
  bufferSize: number | undefined;
  zeroCopy: boolean;
  stop: StopState | undefined;
  /** Set if only what the reader has taken is to be counted. */
  pipe: OutputPipe | undefined;
  /** What has been written to that pipe and not yet counted. */
  uncounted: Uint8Array;
}

export type Reply =
  | { kind: "ready" }
  | { kind: "path"; path: string }
  | { kind: "rejection"; rejection: Rejection }
  | {
      kind: "ended";
      state: CounterState;
      stop: StopState | undefined;
      uncounted: Uint8Array;
      failure?: { side: Side; code: string };
    };

export interface CopyEvents {
  onFirstRejection(rejection: Rejection): void;
  /** Tells how the data travels, for debugging. */
  onDebug?(message: string): void;
}

/** The main thread's end of the copy worker, which starts once the stream proves large. */
export class CopyThread {
  isReady = false;
  readonly #events: CopyEvents;
  #worker: Worker | undefined;
  #bytesUntilLarge = LARGE_STREAM;
  #running: { handover: Handover; resolve(): void; reject(error: Error): void } | undefined;

  constructor(events: CopyEvents) {
    this.#events = events;
  }

  /** Tell it what the main thread has copied. */
  observe(length: number): void {
    const wasSmall = this.#bytesUntilLarge > 0;
    this.#bytesUntilLarge -= length;
    if (wasSmall && this.#bytesUntilLarge <= 0) this.#start();
  }

  /** Copies the rest of the input, and brings the handover's `state`, `stop` and `uncounted` up to date. */
  copy(handover: Handover): Promise<void> {
    this.#worker?.ref();
    this.#worker?.postMessage(handover);
    return new Promise<void>((resolve, reject) => {
      this.#running = { handover, resolve, reject };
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
    if (reply.kind === "ready") {
      this.isReady = true;
      this.#events.onDebug?.("the copy worker is ready");
    } else if (reply.kind === "path") this.#events.onDebug?.(`copied by ${reply.path}`);
    else if (reply.kind === "rejection") this.#events.onFirstRejection(reply.rejection);
    else if (this.#running) {
      Object.assign(this.#running.handover.state, reply.state);
      Object.assign(this.#running.handover.stop?.counter ?? {}, reply.stop?.counter);
      this.#running.handover.uncounted = reply.uncounted;
      if (reply.failure) this.#running.reject(new CopyError(reply.failure.side, reply.failure.code));
      else this.#running.resolve();
    }
  }
}
