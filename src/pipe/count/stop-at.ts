import type { Counter } from "./counter.js";
import { type CounterState, counterOver } from "./counters.js";
import { CR } from "./line-reader.js";

/** Where a copy is to end, as plain data that can move to another thread. */
export interface StopState {
  /** The count at which it ends. */
  n: number;
  /** A counter of its own, since the meter's hears of data only after it has been written. */
  counter: CounterState;
  /** The last byte of a line. */
  lineEnd: number;
}

/** Finds the place in the data where the count reaches a limit. */
export class StopAt {
  readonly #state: StopState;
  readonly #counter: Counter;
  readonly #isPlain: boolean;

  /** `counter` replaces the one in the state. */
  constructor(state: StopState, counter?: Counter) {
    this.#state = state;
    this.#counter = counter ?? counterOver(state.counter, () => {});
    this.#isPlain = counter === undefined;
  }

  get isReached(): boolean {
    return this.#counter.read().n >= this.#state.n;
  }

  /** The most that may be read. Only bytes are known before they have been. */
  get mostToRead(): number {
    const { n, counter } = this.#state;
    return this.#isPlain && counter.kind === "bytes" ? n - counter.n : Infinity;
  }

  /** For bytes that were passed on unseen. */
  skip(length: number): void {
    if (this.#state.counter.kind === "bytes") this.#state.counter.n += length;
  }

  /** The part of the next chunk that is to be passed on. */
  take(chunk: Buffer): Buffer {
    const { n, counter: state } = this.#state;
    if (this.#isPlain && state.kind !== "numbers") {
      // This count only grows, so nearly every chunk can be judged whole.
      const before = { ...state };
      this.#counter.feed(chunk);
      if (state.n < n || state.kind === "bytes") return chunk;
      Object.assign(state, { encoding: undefined }, before);
    }
    let end = 0;
    while (end < chunk.length && !this.isReached) {
      const start = end;
      end = this.#pieceEnd(chunk, start);
      this.#counter.feed(chunk.subarray(start, end));
    }
    // The count of `5\r\n` is known at the CR, and the line ends after it.
    return chunk.subarray(
      0,
      chunk[end - 1] === CR && chunk[end] === this.#state.lineEnd && chunk[end] !== CR ? end + 1 : end,
    );
  }

  /** The next place where a line may end. A leading zero byte is a piece by itself, since UTF-16 ends a newline with one. */
  #pieceEnd(chunk: Buffer, start: number): number {
    if (chunk[start] === 0) return start + 1;
    let at = start;
    while (at < chunk.length - 1 && chunk[at] !== this.#state.lineEnd && chunk[at] !== CR) at++;
    return at + 1;
  }
}
