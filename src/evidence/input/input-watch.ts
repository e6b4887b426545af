import type { Worker } from "node:worker_threads";
import type { TreeSample } from "../../run/tree-watch.js";
import { attempt } from "../../system/attempt.js";
import { startThread } from "../../system/thread.js";
import type { InputProgress } from "../input-read.js";
import type { Sighting } from "./job-input.js";

/** The pause between two samples is at least this many times as long as a sample takes. */
const PAUSE_FACTOR = 150;
/** The first samples are slow, since their code is new, and tell the most. Each of them has a shorter pause than the next. */
const FIRST_SAMPLES = 20;

export interface InputReply {
  progress: InputProgress;
  costSeconds: number;
}

/** The main thread's end of the worker that sees how much of its input a job has read. */
export class InputWatch {
  readonly #onProgress: (progress: InputProgress, time: number) => void;
  #worker: Worker | undefined;
  #state: "idle" | "sampling" | "closed" = process.platform === "linux" ? "idle" : "closed";
  #askedAt = 0;
  #samples = 0;
  #costs = [0, 0];

  /** `time` is that of the sample that led to the progress. */
  constructor(onProgress: (progress: InputProgress, time: number) => void) {
    this.#onProgress = onProgress;
  }

  /** Samples the open files of the tree's processes, unless the last such sample is under way or too recent. */
  offer({ time, members }: TreeSample): void {
    // One sample that was slow by chance doesn't count.
    const pause = PAUSE_FACTOR * Math.min(...this.#costs) * Math.min(1, this.#samples / FIRST_SAMPLES);
    if (this.#state !== "idle" || time - this.#askedAt < pause) return;
    this.#state = "sampling";
    this.#askedAt = time;
    this.#worker ??= attempt(() => startThread("input").on("message", (reply) => this.#receive(reply)));
    this.#worker?.unref();
    this.#worker?.postMessage(sightingsOf(members));
  }

  close(): void {
    this.#state = "closed";
    this.#worker?.terminate();
  }

  #receive({ progress, costSeconds }: InputReply): void {
    if (this.#state === "closed") return;
    this.#state = "idle";
    this.#samples++;
    this.#costs = [this.#costs[1] ?? 0, costSeconds];
    this.#onProgress(progress, this.#askedAt);
  }
}

export function sightingsOf(members: TreeSample["members"]): Sighting[] {
  return members.flatMap(({ pid, stat, io }) => {
    if (!stat || !io || stat.hasExited) return [];
    const stamp = io.reads + io.writes + io.diskBytes + stat.faults + stat.cpuSeconds;
    return { pid, program: `${stat.startTime} ${stat.name}`, bytesRead: io.bytesRead, stamp };
  });
}
