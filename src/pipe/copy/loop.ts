import { systemClock } from "../../system/clock.js";
import type { StopAt } from "../count/stop-at.js";
import { CopyError, type Io, readSome, writeAll } from "./io.js";
import type { Tally } from "./tally.js";
import type { Uncounted } from "./uncounted.js";

export type Write = (chunk: Buffer) => Promise<void>;

/** A descriptor, nowhere, or a function. */
export type Destination = number | null | Write;

export const DEFAULT_BUFFER_SIZE = 256 * 1024;
const FIRST_READ = 65_536;
const SMALLEST_READ = 4096;

export interface Copy {
  io: Io;
  input: number;
  /** The most to read at once. */
  bufferSize: number;
  /** Gives the memory for the next read. */
  room(size: number): Buffer;
  tally: Tally;
  /** Passes a chunk on and counts it. */
  deliver: Write;
  /** Ends the copy as the end of the input would. */
  stopAt?: StopAt;
  /** Asked after each chunk, with its length. True stops the copy before the input's end. */
  shouldYield?: (length: number) => boolean;
}

/** The one copy loop. Returns true at the end of the input, and false if it yielded. */
export async function copy({
  io,
  input,
  bufferSize,
  room,
  tally,
  deliver,
  stopAt,
  shouldYield,
}: Copy): Promise<boolean> {
  for (let size = FIRST_READ; ; ) {
    if (stopAt?.isReached) return true;
    const buffer = room(Math.min(size, bufferSize, stopAt?.mostToRead ?? Infinity));
    tally.waitFor("input");
    const length = await readSome(io, input, buffer, buffer.length);
    tally.waitFor(null);
    // The process is about to die by a signal, and its last count must stay true.
    if (tally.isStopped) await new Promise(() => {});
    if (length === 0) return true;
    const started = systemClock();
    const chunk = buffer.subarray(0, length);
    await deliver(stopAt?.take(chunk) ?? chunk);
    // A chunk counts once it is written, so a slow reader gets small ones and the meter moves evenly.
    const seconds = systemClock() - started;
    if (seconds > 0.2) size = Math.max(SMALLEST_READ, length >> 2);
    else if (seconds < 0.02 && length === size) size = Math.min(size * 2, bufferSize);
    if (shouldYield?.(length)) return false;
  }
}

interface Delivery {
  io: Io;
  output: Destination;
  uncounted: Uncounted;
  tally: Tally;
  /** Called after each chunk, to count as much of `uncounted` as the reader has taken. */
  countTaken(): void;
}

/** Writes first and counts after: the meter never runs ahead of the data. The chunk must lie in the room of `uncounted`. */
export function delivery({ io, output, uncounted, tally, countTaken }: Delivery): Write {
  const onWritten = (length: number): void => uncounted.add(length);
  return async (chunk) => {
    try {
      if (output !== null) tally.waitFor("output");
      if (typeof output === "number") return await writeAll(io, output, chunk, onWritten);
      await output?.(chunk);
      onWritten(chunk.length);
    } catch (error) {
      if (typeof output !== "number" && error instanceof CopyError) onWritten(error.written);
      throw error;
    } finally {
      tally.waitFor(null);
      countTaken();
    }
  };
}
