import type { Worker } from "node:worker_threads";
import type { TreeSample } from "../../run/tree-watch.js";
import { attempt } from "../../system/attempt.js";
import { startThread } from "../../system/thread.js";
import type { InputProgress } from "../input-read.js";
import type { Sighting } from "./job-input.js";

/** A job of many processes takes longer to look at. The pause is at least this many times as long. */
const PAUSE_FACTOR = 150;
/** The first looks are slow, since their code is new, and tell the most. Each of them has a shorter pause than the next. */
const FIRST_LOOKS = 20;

export interface InputReply {
  progress: InputProgress;
  costSeconds: number;
}

/** The main thread's end of the worker that sees how much of its input a job has read. */
export class InputWatch {
  readonly #onProgress: (progress: InputProgress, time: number) => void;
  #worker: Worker | undefined;
  #state: "idle" | "looking" | "closed" = process.platform === "linux" ? "idle" : "closed";
  #askedAt = 0;
  #looks = 0;
  #costs = [0, 0];

  /** `time` is that of the sample that led to the progress. */
  constructor(onProgress: (progress: InputProgress, time: number) => void) {
    this.#onProgress = onProgress;
  }

  /** Looks at the sample's processes, unless the last look is under way or too recent. */
  offer({ time, members }: TreeSample): void {
    // One look that was slow by chance doesn't count.
    const pause = PAUSE_FACTOR * Math.min(...this.#costs) * Math.min(1, this.#looks / FIRST_LOOKS);
    if (this.#state !== "idle" || time - this.#askedAt < pause) return;
    this.#state = "looking";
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
    this.#looks++;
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
