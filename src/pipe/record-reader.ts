import { type DelimiterState, delimiterState, findDelimiters } from "./delimiter.js";

/** Longer records are passed on but not read, which keeps memory flat. */
export const MAX_RECORD = 65_536;

export interface RecordReaderState extends DelimiterState {
  /** The start of the record that is under way, and its whole length so far. */
  carried: Uint8Array;
  length: number;
}

/** `record` has no delimiter, and is only the start of one that `isTooLong`. */
export type OnRecord = (record: Buffer, isTooLong: boolean) => void;

export function recordReaderState(delimiter: Uint8Array): RecordReaderState {
  return { ...delimiterState(delimiter), carried: new Uint8Array(MAX_RECORD), length: 0 };
}

export function readRecords(state: RecordReaderState, chunk: Buffer, onRecord: OnRecord): void {
  const gap = state.delimiter.length;
  let start = 0;
  findDelimiters(state, chunk, (end) => {
    if (state.length === 0) {
      const length = end - gap - start;
      onRecord(chunk.subarray(start, start + Math.min(length, MAX_RECORD)), length > MAX_RECORD);
    } else {
      carry(state, chunk.subarray(start, end));
      state.length -= gap;
      releaseCarried(state, onRecord);
    }
    start = end;
  });
  carry(state, chunk.subarray(start));
}

export function readLastRecord(state: RecordReaderState, onRecord: OnRecord): void {
  if (state.length > 0) releaseCarried(state, onRecord);
}

function carry(state: RecordReaderState, bytes: Buffer): void {
  if (state.length < MAX_RECORD) state.carried.set(bytes.subarray(0, MAX_RECORD - state.length), state.length);
  state.length += bytes.length;
}

function releaseCarried(state: RecordReaderState, onRecord: OnRecord): void {
  const { carried, length } = state;
  state.length = 0;
  onRecord(Buffer.from(carried.buffer, 0, Math.min(length, MAX_RECORD)), length > MAX_RECORD);
}
