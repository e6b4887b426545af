import type { CountEvents, Counter } from "./counter.js";
import { decoding, type EncodingState, NO_ENCODING_YET } from "./encoding.js";
import { type LeftCounterState, leftCounter } from "./left-counter.js";
import { type LineCounterState, lineCounter, lineCounterState } from "./line-counter.js";
import type { PatternCounting } from "./matcher.js";
import { NumberCounter, type NumberCounterState, numberCounterState } from "./number-counter.js";
import { type PatternCounterState, patternCounter, patternState } from "./pattern-counter.js";

/** What is counted. With `adds`, each number in the input is a step; without it, the count itself. */
export type Counting =
  | { kind: "bytes" }
  | { kind: "lines"; delimiter: Uint8Array }
  | { kind: "numbers"; delimiter: Uint8Array; adds: boolean }
  /** `total` holds until a larger number comes. */
  | { kind: "left"; delimiter: Uint8Array; adds: false; total: number }
  | PatternCounting;

/**
 * All that a counter knows, as plain data, so that the count can move to another thread in mid-stream. A counter
 * replaces members and never changes them in place, so a shallow copy is enough to go back to.
 */
export type CounterState =
  | { kind: "bytes"; n: number }
  | ((LineCounterState | NumberCounterState | LeftCounterState | PatternCounterState) & EncodingState);

export function setsCount(counting: Counting): boolean {
  return "adds" in counting && !counting.adds;
}

export function counterState(counting: Counting, initial = 0): CounterState {
  if (counting.kind === "bytes") return { kind: "bytes", n: initial };
  if (counting.kind === "lines") return { ...NO_ENCODING_YET, ...lineCounterState(counting.delimiter, initial) };
  if (counting.kind === "matches") return { ...NO_ENCODING_YET, ...patternState(counting, initial) };
  if (counting.kind === "left")
    return { ...NO_ENCODING_YET, ...numberCounterState(counting.delimiter, false, 0), largest: counting.total };
  return { ...NO_ENCODING_YET, ...numberCounterState(counting.delimiter, counting.adds, initial) };
}

/** A counter that keeps what it learns in `state`. */
export function counterOver(state: CounterState, events: CountEvents = {}): Counter {
  if (state.kind === "lines") return decoding(state, lineCounter(state));
  if ("largest" in state) return decoding(state, leftCounter(state, events));
  if (state.kind === "numbers") return decoding(state, new NumberCounter(state, events));
  if (state.kind === "matches") return decoding(state, patternCounter(state, events));
  return {
    feed(chunk) {
      state.n += chunk.length;
      return state.n;
    },
    end() {},
    read: () => ({ n: state.n }),
  };
}
