import type { CountEvents, Counter, Reading } from "./counter.js";
import { NumberCounter, type NumberCounterState } from "./number-counter.js";

export interface LeftCounterState extends NumberCounterState {
  /** The largest number so far. */
  largest: number;
}

/** Each number is what is left. The largest so far is the total, and the count is how far the latest is below it. */
export function leftCounter(state: LeftCounterState, events: CountEvents): Counter {
  const numbers = new NumberCounter(state, events);
  const noteHighest = (highest: number): void => {
    if (highest <= state.largest) return;
    state.largest = highest;
    events.onCapture?.({ total: highest });
  };
  const read = (): Reading => {
    const { n: left, isUnset } = numbers.read();
    return { n: Number((state.largest - Math.max(0, left)).toPrecision(15)), isUnset };
  };
  return {
    feed(chunk) {
      noteHighest(numbers.feed(chunk));
      return read().n;
    },
    end() {
      numbers.end();
      noteHighest(numbers.read().n);
    },
    read,
  };
}
