import { type Decimal, parseDecimal } from "../../text/decimal.js";
import type { Counter, Rejection } from "./counter.js";
import { delimiterState } from "./delimiter.js";
import { decoding, type EncodingState } from "./encoding.js";
import { type LineCounterState, lineCounter } from "./line-counter.js";
import { lineReaderState } from "./line-reader.js";
import { NumberCounter, type NumberCounterState } from "./number-counter.js";

export type Counting = "bytes" | "lines" | "steps" | "counts";

/** All that a counter knows, as plain data, so that the count can move to another thread in mid-stream. */
export type CounterState =
  | { kind: "bytes"; n: number }
  | ({ kind: "lines" } & LineCounterState & EncodingState)
  | ({ kind: "numbers" } & NumberCounterState & EncodingState);

export function counterState(counting: Counting, delimiter: Uint8Array, initial = 0): CounterState {
  const pending = new Uint8Array(0);
  if (counting === "bytes") return { kind: "bytes", n: initial };
  if (counting === "lines") return { kind: "lines", ...delimiterState(delimiter), pending, n: initial, isOpen: false };
  const start = parseDecimal(String(initial));
  const value: Decimal = typeof start === "string" ? { units: 0n, scale: 0 } : start;
  return {
    kind: "numbers",
    ...lineReaderState(delimiter),
    pending,
    adds: counting === "steps",
    value,
    line: 0,
    rejected: 0,
  };
}

/** A counter that keeps what it learns in `state`. */
export function counterOver(state: CounterState, onFirstRejection: (rejection: Rejection) => void): Counter {
  if (state.kind === "lines") return decoding(state, lineCounter(state));
  if (state.kind === "numbers") return decoding(state, new NumberCounter(state, onFirstRejection));
  return {
    feed(chunk) {
      state.n += chunk.length;
    },
    end() {},
    read: () => ({ n: state.n }),
  };
}
