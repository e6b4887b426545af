import type { Evidence } from "./fuse.js";

/** Smaller inputs are read too quickly to say anything of a job's progress. */
export const SMALLEST_INPUT = 2 ** 20;
/** The input must have been seen to move this often, and for this long, before its pace is believed. */
const LEAST = { moves: 2, seconds: 0.25, bytes: 256 * 1024 };
/** A job that works without reading for longer than all of these is doing something that its input doesn't measure. */
const LONGEST_PAUSE = { seconds: 1.5, earlierPauses: 2, shareOfReading: 0.25 };
/** A job that has read everything may take this long to write its last data. */
const LAST_WRITE = { seconds: 0.4, shareOfReading: 0.05 };
const STUCK_SECONDS = 3;

export interface InputProgress {
  n: number;
  /** The size of the inputs that are known so far. */
  size: number;
  /** The size says nothing of how much is to come. */
  isOpenEnded: boolean;
  /** How many readers have ended. */
  finished: number;
}

interface Position {
  time: number;
  n: number;
}

/** What the share of the input that has been read says of the whole job. */
export class InputRead {
  #progress: InputProgress | undefined;
  #seenAt = 0;
  /** Since the current reader began. */
  #first: Position = { time: 0, n: 0 };
  #moved: Position = { time: 0, n: 0 };
  #moves = 0;
  #longestPause = 0;

  /** undefined until an input of some size is being read. */
  get progress(): InputProgress | undefined {
    const progress = this.#progress;
    return progress && progress.size >= SMALLEST_INPUT && progress.n >= LEAST.bytes ? progress : undefined;
  }

  /** Bytes a second. */
  get rate(): number | null {
    const seconds = this.#moved.time - this.#first.time;
    return this.#moves >= LEAST.moves && seconds >= LEAST.seconds ? (this.#moved.n - this.#first.n) / seconds : null;
  }

  /** Whether the job goes on although all its input has been read. */
  get isAllRead(): boolean {
    const { progress } = this;
    if (!progress || progress.isOpenEnded || progress.n < progress.size) return false;
    return this.#pause > Math.max(LAST_WRITE.seconds, LAST_WRITE.shareOfReading * this.#readingSeconds);
  }

  get #pause(): number {
    return this.#seenAt - this.#moved.time;
  }

  get #readingSeconds(): number {
    return this.#moved.time - this.#first.time;
  }

  observe(time: number, progress: InputProgress): void {
    const last = this.#progress;
    this.#progress = progress;
    this.#seenAt = time;
    const isNewReader = !last || progress.n < last.n || (progress.size > last.size && last.n >= last.size);
    if (isNewReader || this.#moved.n === 0) {
      this.#first = this.#moved = { time, n: progress.n };
      this.#moves = this.#longestPause = 0;
    } else if (progress.n > this.#moved.n) {
      this.#longestPause = Math.max(this.#longestPause, this.#pause);
      this.#moved = { time, n: progress.n };
      this.#moves++;
    }
  }

  /** The time so far may have gone into other steps, so the fraction is that time's share of the whole. */
  evidence(idleSeconds: number): Evidence | undefined {
    const { progress, rate } = this;
    if (!progress || !rate || progress.isOpenEnded || this.isAllRead) return undefined;
    const { seconds, earlierPauses, shareOfReading } = LONGEST_PAUSE;
    const longest = Math.max(seconds, earlierPauses * this.#longestPause, shareOfReading * this.#readingSeconds);
    if (this.#pause - idleSeconds > longest) return undefined;
    const left = (progress.size - progress.n) / rate;
    const isStuck = idleSeconds > Math.max(STUCK_SECONDS, earlierPauses * this.#longestPause);
    const { time } = this.#moved;
    return { basis: "input read", fraction: time / (time + left), remaining: isStuck || left === 0 ? null : left };
  }
}
