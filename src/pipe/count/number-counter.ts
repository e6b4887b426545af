import { add, type Decimal, parseDecimal, withScale } from "../../text/decimal.js";
import { quote } from "../../text/escape.js";
import type { CountEvents, Counter, Reading } from "./counter.js";
import {
  CR,
  LF,
  type LineReaderState,
  lineReaderState,
  readLastLine,
  readLines,
  readLinesAtCr,
} from "./line-reader.js";

export interface NumberCounterState extends LineReaderState {
  kind: "numbers";
  /** Each number is a step to add, rather than the count itself. */
  adds: boolean;
  value: Decimal;
  line: number;
  rejected: number;
  hasNumber: boolean;
}

const [SPACE, DOT, ZERO] = [32, 46, 48];
/** Below these, a double holds a number and a sum of them exactly. */
const QUICK_LIMIT = 1e15;
const SUM_LIMIT = 8e15;
const QUICK_SCALES = 16;

export function numberCounterState(delimiter: Uint8Array, adds: boolean, initial: number): NumberCounterState {
  const start = parseDecimal(String(initial));
  const value = typeof start === "string" ? { units: 0n, scale: 0 } : start;
  return { kind: "numbers", ...lineReaderState(delimiter), adds, value, line: 0, rejected: 0, hasNumber: false };
}

/** Reads a number from each line. Plain digits never become strings; everything else goes to `parseDecimal`. */
export class NumberCounter implements Counter {
  readonly #state: NumberCounterState;
  readonly #events: CountEvents;
  /** Numbers from the quick path that are not in the state yet, by how many decimals they have. */
  readonly #sums = new Float64Array(QUICK_SCALES);
  #latestScale = -1;
  #largestScale = 0;
  #highest = 0;

  constructor(state: NumberCounterState, events: CountEvents) {
    this.#state = state;
    this.#events = events;
  }

  feed(chunk: Buffer): number {
    this.#highest = -Infinity;
    const { delimiter } = this.#state;
    const byte = delimiter[0] ?? 0;
    const isQuick = delimiter.length === 1 && (byte < DOT || byte > ZERO + 9);
    const [start, end] = isQuick ? [chunk.indexOf(byte) + 1, chunk.lastIndexOf(byte) + 1] : [0, 0];
    const read = isQuick && byte === LF ? readLinesAtCr : readLines;
    read(this.#state, chunk.subarray(0, start), this.#take);
    for (let at = this.#scan(chunk, start, end, byte); at < end; at = this.#scan(chunk, at, end, byte)) {
      const next = chunk.indexOf(byte, at) + 1;
      read(this.#state, chunk.subarray(at, next), this.#take);
      at = next;
    }
    read(this.#state, chunk.subarray(end), this.#take);
    this.#settle();
    return Math.max(this.#highest, this.read().n);
  }

  end(): void {
    readLastLine(this.#state, this.#take);
    const { rejected, line } = this.#state;
    if (rejected > 0)
      this.#events.warn?.(`${rejected} of ${line} lines ${rejected === 1 ? "was" : "were"} not counted`);
  }

  read(): Reading {
    return { ...toReading(this.#state.value), isUnset: !this.#state.hasNumber };
  }

  /** Takes whole lines of `digits[.digits]`, padded or not. Returns the offset of the first that is anything else. */
  #scan(chunk: Buffer, start: number, end: number, delimiter: number): number {
    const { adds } = this.#state;
    const sums = this.#sums;
    let line = start;
    let lines = 0;
    let latestScale = -1;
    let highest = this.#highest;
    while (line < end) {
      let at = line;
      let value = 0;
      let scale = 0;
      if (delimiter !== SPACE) while (chunk[at] === SPACE) at++;
      const first = at;
      let digit = (chunk[at] as number) - ZERO;
      for (; digit >>> 0 < 10; digit = (chunk[++at] as number) - ZERO) value = value * 10 + digit;
      if (at === first) break;
      if (digit !== delimiter - ZERO) {
        if (digit === DOT - ZERO) {
          for (digit = (chunk[++at] as number) - ZERO; digit >>> 0 < 10; digit = (chunk[++at] as number) - ZERO) {
            value = value * 10 + digit;
            scale++;
          }
        }
        if (chunk[at] === CR && delimiter !== CR) at++;
        if (chunk[at] !== delimiter || scale >= QUICK_SCALES || at - line > 64) break;
        if (scale > this.#largestScale && value < QUICK_LIMIT) this.#largestScale = scale;
      }
      const sum = adds ? (sums[scale] as number) + value : value;
      if (value >= QUICK_LIMIT || sum > SUM_LIMIT || at - line > 64) break;
      sums[scale] = sum;
      if (!adds) highest = Math.max(highest, scale === 0 ? value : value / 10 ** scale);
      latestScale = scale;
      lines++;
      line = at + 1;
    }
    this.#state.line += lines;
    this.#highest = highest;
    if (latestScale >= 0) this.#latestScale = latestScale;
    return line;
  }

  /** Moves the quick path's numbers into the exact value. */
  #settle(): void {
    if (this.#latestScale < 0) return;
    for (let scale = 0; scale <= this.#largestScale; scale++) {
      const units = BigInt(this.#sums[scale] ?? 0);
      if (this.#state.adds || scale === this.#latestScale) this.#apply(withScale({ units, scale }, this.#largestScale));
    }
    this.#sums.fill(0);
    this.#latestScale = -1;
  }

  readonly #take = (line: Buffer, isTooLong: boolean): void => {
    const state = this.#state;
    state.line++;
    // JavaScript counts a byte order mark as white space.
    const text = line.toString().trim();
    if (text === "" && !isTooLong) return;
    const number = isTooLong ? "is longer than 64 KiB" : parseDecimal(text);
    if (typeof number !== "string") {
      this.#settle();
      this.#apply(number);
      return;
    }
    if (state.rejected === 0) this.#events.warn?.(`line ${state.line} is not counted: ${quote(text, 40)} ${number}`);
    state.rejected++;
  };

  #apply(number: Decimal): void {
    const { adds, value } = this.#state;
    this.#state.hasNumber = true;
    this.#state.value = adds ? add(value, number) : withScale(number, value.scale);
    const { units, scale } = this.#state.value;
    this.#highest = Math.max(this.#highest, Number(units) / 10 ** scale);
  }
}

function toReading({ units, scale }: Decimal): Reading {
  const n = Number(`${units}e-${scale}`);
  if (scale === 0) return Number.isSafeInteger(n) ? { n } : { n, exact: String(units) };
  const one = 10n ** BigInt(scale);
  return units % one === 0n ? { n, exact: `${units / one}.0` } : { n };
}
