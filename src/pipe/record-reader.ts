import { type DelimiterState, delimiterState, findDelimiters } from "./delimiter.js";

/** Longer records are passed on but not read, which keeps memory flat. */
export const MAX_RECORD = 65_536;
export const CR = 13;

export interface RecordReaderState extends DelimiterState {
  /** The start of the record that is under way, and its whole length so far. */
  carried: Uint8Array;
  length: number;
  /** For `readLines`: the last record ended in CR, so a delimiter that follows at once ends nothing. */
  isAfterCr: boolean;
}

/** `record` has no delimiter, and is only the start of one that `isTooLong`. */
export type OnRecord = (record: Buffer, isTooLong: boolean) => void;

export function recordReaderState(delimiter: Uint8Array): RecordReaderState {
  return { ...delimiterState(delimiter), carried: new Uint8Array(MAX_RECORD), length: 0, isAfterCr: false };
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

/** `readRecords`, where CR ends a record too, since that is how tools redraw their own meters. */
export function readLines(state: RecordReaderState, chunk: Buffer, onRecord: OnRecord): void {
  const onDelimited: OnRecord = (record, isTooLong) => {
    if (record.length > 0 || !state.isAfterCr) onRecord(record, isTooLong);
    state.isAfterCr = false;
  };
  let start = 0;
  for (let at = chunk.indexOf(CR); at >= 0; at = chunk.indexOf(CR, start)) {
    readRecords(state, chunk.subarray(start, at), onDelimited);
    state.isAfterCr ||= state.length > 0;
    state.tail = state.tail.subarray(0, 0);
    readLastRecord(state, onRecord);
    start = at + 1;
  }
  readRecords(state, chunk.subarray(start), onDelimited);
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
