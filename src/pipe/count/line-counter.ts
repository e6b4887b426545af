import { countByte } from "./count-byte.js";
import type { Counter } from "./counter.js";
import { type DelimiterState, delimiterState, findDelimiters } from "./delimiter.js";

export interface LineCounterState extends DelimiterState {
  kind: "lines";
  n: number;
  /** A line has begun and not ended. */
  isOpen: boolean;
}

export function lineCounterState(delimiter: Uint8Array, initial: number): LineCounterState {
  return { kind: "lines", ...delimiterState(delimiter), n: initial, isOpen: false };
}

export function lineCounter(state: LineCounterState): Counter {
  const onlyByte = state.delimiter.length === 1 ? state.delimiter[0] : undefined;
  return {
    feed(chunk) {
      if (chunk.length === 0) return state.n;
      if (onlyByte !== undefined) {
        state.n += countByte(chunk, onlyByte);
        state.isOpen = chunk[chunk.length - 1] !== onlyByte;
        return state.n;
      }
      state.isOpen = true;
      findDelimiters(state, chunk, (end) => {
        state.n++;
        state.isOpen = end < chunk.length;
      });
      return state.n;
    },
    end() {
      if (state.isOpen) state.n++;
      state.isOpen = false;
    },
    read: () => ({ n: state.n }),
  };
}
