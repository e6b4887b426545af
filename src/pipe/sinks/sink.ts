import { systemClock } from "../../system/clock.js";
import { type Io, writeAll } from "../copy/io.js";

/** Where the data goes. A sink adds to another by wrapping it. Failures are CopyErrors. */
export interface Sink {
  /** Tells `onWritten` of each part as it goes, so that the count is right even if a later part fails. */
  write(chunk: Buffer, onWritten: (length: number) => void): Promise<void>;
  /** Calls back once all that was written is where it belongs. A later callback replaces one that still waits. */
  whenStored(callback: () => void): void;
  /** After the last write. `isWhole` is false if a part of the input is missing. */
  finish(isWhole: boolean): Promise<void>;
  /** Instead of `finish`, after a failure or a signal. */
  abort(): Promise<void>;
}

/** A sink's failure that the user has already been told of. */
export class ReportedError extends Error {}

const FIRST_WRITE = 65_536;
const SMALLEST_WRITE = 4096;
const [QUICK_SECONDS, SLOW_SECONDS] = [0.02, 0.2];

export const nullSink: Sink = {
  write: async (chunk, onWritten) => onWritten(chunk.length),
  whenStored: (callback) => callback(),
  async finish() {},
  async abort() {},
};

export function descriptorSink(io: Io, fd: number): Sink {
  return { ...nullSink, write: (chunk, onWritten) => writeAll(io, fd, chunk, onWritten) };
}

/** A write counts only once it returns, so a slow reader gets short ones and the meter moves evenly. */
export function shortening(inner: Sink, clock = systemClock): Sink {
  let size = FIRST_WRITE;
  return {
    ...inner,
    async write(chunk, onWritten) {
      for (let start = 0; start < chunk.length; ) {
        const piece = chunk.subarray(start, start + size);
        const startedAt = clock();
        await inner.write(piece, onWritten);
        const seconds = clock() - startedAt;
        if (seconds > SLOW_SECONDS) size = Math.max(SMALLEST_WRITE, piece.length >> 2);
        else if (seconds < QUICK_SECONDS) size = Math.max(size, 2 * piece.length);
        start += piece.length;
      }
    },
  };
}
