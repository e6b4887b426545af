import { type DelimiterState, delimiterState, findDelimiters } from "./delimiter.js";

/** Longer lines are passed on but not read, which keeps memory flat. */
export const LONGEST_LINE = 65_536;
export const [LF, CR] = [10, 13];

export interface LineReaderState extends DelimiterState {
  /** The start of the line that is under way, and its whole length so far. */
  carried: Uint8Array;
  length: number;
  /** For `readLinesAtCr`: the last line ended in CR, so a delimiter that follows at once ends nothing. */
  isAfterCr: boolean;
}

/** `line` has no delimiter, and is only the start of one that `isTooLong`. */
export type OnLine = (line: Buffer, isTooLong: boolean) => void;

export function lineReaderState(delimiter: Uint8Array): LineReaderState {
  return { ...delimiterState(delimiter), carried: new Uint8Array(0), length: 0, isAfterCr: false };
}

export function readLines(state: LineReaderState, chunk: Buffer, onLine: OnLine): void {
  const gap = state.delimiter.length;
  let start = 0;
  findDelimiters(state, chunk, (end) => {
    if (state.length === 0) {
      const length = end - gap - start;
      onLine(chunk.subarray(start, start + Math.min(length, LONGEST_LINE)), length > LONGEST_LINE);
    } else {
      carry(state, chunk.subarray(start, end));
      state.length -= gap;
      releaseCarried(state, onLine);
    }
    start = end;
  });
  carry(state, chunk.subarray(start));
}

/** `readLines`, where CR ends a line too, since that is how tools redraw their own meters. */
export function readLinesAtCr(state: LineReaderState, chunk: Buffer, onLine: OnLine): void {
  const onDelimited: OnLine = (line, isTooLong) => {
    if (line.length > 0 || !state.isAfterCr) onLine(line, isTooLong);
    state.isAfterCr = false;
  };
  let start = 0;
  for (let at = chunk.indexOf(CR); at >= 0; at = chunk.indexOf(CR, start)) {
    readLines(state, chunk.subarray(start, at), onDelimited);
    state.isAfterCr ||= state.length > 0;
    state.tail = state.tail.subarray(0, 0);
    readLastLine(state, onLine);
    start = at + 1;
  }
  readLines(state, chunk.subarray(start), onDelimited);
}

/** Whether a line has just ended at a CR that may be the first half of a CRLF. */
export function endedAtCr({ isAfterCr, length, delimiter }: LineReaderState): boolean {
  return isAfterCr && length === 0 && delimiter.length === 1 && delimiter[0] === LF;
}

export function readLastLine(state: LineReaderState, onLine: OnLine): void {
  if (state.length > 0) releaseCarried(state, onLine);
}

function carry(state: LineReaderState, bytes: Buffer): void {
  const kept = bytes.subarray(0, LONGEST_LINE - state.carried.length);
  if (kept.length > 0) state.carried = Buffer.concat([state.carried, kept]);
  state.length += bytes.length;
}

function releaseCarried(state: LineReaderState, onLine: OnLine): void {
  const { carried, length } = state;
  state.carried = carried.subarray(0, 0);
  state.length = 0;
  onLine(Buffer.from(carried.buffer, carried.byteOffset, Math.min(length, LONGEST_LINE)), length > LONGEST_LINE);
}
