import type { Counter } from "./counter.js";
import { type CounterState, type Counting, counterOver, counterState, setsCount } from "./counters.js";
import { restOfLineFeed } from "./encoding.js";
import { endedAtCr } from "./line-reader.js";
import { RUNAWAY_ADVICE } from "./matcher.js";

/** Plain data that can move to another thread. */
export interface LookAheadState {
  counter: CounterState;
  /** The count at which the copy ends. */
  stop: number;
  hasStopped: boolean;
}

/** `stop` is the number of units to pass or, where the input sets the count, that count. */
export function lookAheadState(counting: Counting, initial: number, stop = Infinity): LookAheadState {
  const start = setsCount(counting) ? initial : 0;
  const counter = counterState(counting, start);
  if (counter.kind === "matches") counter.needsHighest = true;
  return { counter, stop, hasStopped: start >= stop };
}

/** Counts data before it is written, for the stop and the rate limit. The meter's counter hears of it only afterwards. */
export class LookAhead {
  readonly #state: LookAheadState;
  readonly #counter: Counter;
  /** How many bytes to try next. */
  #step = 1;

  constructor(state: LookAheadState) {
    this.#state = state;
    this.#counter = counterOver(state.counter);
  }

  get n(): number {
    return this.#counter.read().n;
  }

  /** The most that may be read. Only bytes are known before they have been. */
  get mostToRead(): number {
    return this.#state.counter.kind === "bytes" ? this.#state.stop - this.n : Infinity;
  }

  /** Counts the chunk up to the end of the line that adds `units` or reaches the stop. Returns how many bytes that is. */
  take(chunk: Buffer, units = Infinity): number {
    const { counter, stop } = this.#state;
    // At a vast count, adding a few units may change nothing.
    const target = Math.min(this.n + Math.max(units, Math.abs(this.n) * Number.EPSILON), stop);
    let taken = 0;
    while (taken < chunk.length && this.n < target)
      taken += this.#try(chunk.subarray(taken, taken + this.#step), target);
    if (counter.kind === "matches" && counter.isDropped && stop < Infinity)
      throw new Error(`--regex took over a second, so --stop_at can't find its place; ${RUNAWAY_ADVICE}`);
    // The count of `5\r\n` is known at the CR, and the line ends after it, perhaps in the next read.
    const lineFeed = this.#expectedLineFeed().subarray(0, chunk.length - taken);
    if (lineFeed.length > 0 && lineFeed.equals(chunk.subarray(taken, taken + lineFeed.length))) {
      this.#counter.feed(lineFeed);
      taken += lineFeed.length;
    }
    this.#state.hasStopped = this.n >= stop && (taken < chunk.length || this.#expectedLineFeed().length === 0);
    return taken;
  }

  /** Searches by halves: a piece that reaches the target is taken back, until it is the one byte that does so. */
  #try(piece: Buffer, target: number): number {
    const before = { ...this.#state.counter };
    const reachesTarget = this.#counter.feed(piece) >= target;
    if (reachesTarget && piece.length > 1) {
      Object.assign(this.#state.counter, before);
      this.#step = Math.ceil(piece.length / 2);
      return 0;
    }
    this.#step = Math.max(this.#step, 2 * piece.length);
    return piece.length;
  }

  #expectedLineFeed(): Buffer {
    const { counter } = this.#state;
    if (counter.kind === "bytes" || counter.kind === "lines") return Buffer.alloc(0);
    const isAtCr =
      counter.kind === "numbers"
        ? endedAtCr(counter)
        : counter.isAfterCr && !counter.unfinished && counter.delimiter === "\n";
    return isAtCr ? restOfLineFeed(counter) : Buffer.alloc(0);
  }
}
