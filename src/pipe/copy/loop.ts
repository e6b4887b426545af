import { systemClock } from "../../system/clock.js";
import type { Counter } from "../count/counter.js";
import { CopyError, type Io, readSome } from "./io.js";
import type { Tally } from "./tally.js";

export type Write = (chunk: Buffer) => Promise<void>;

export const DEFAULT_BUFFER_SIZE = 256 * 1024;
const FIRST_READ = 65_536;
const SMALLEST_READ = 4096;

export interface Copy {
  io: Io;
  input: number;
  buffer: Buffer;
  tally: Tally;
  /** Passes a chunk on and counts it. */
  deliver: Write;
  /** Asked after each chunk, with its length. True stops the copy before the input's end. */
  shouldYield?: (length: number) => boolean;
}

/** The one copy loop. Returns true at the end of the input, and false if it yielded. */
export async function copy({ io, input, buffer, tally, deliver, shouldYield }: Copy): Promise<boolean> {
  for (let size = FIRST_READ; ; ) {
    tally.waitFor("input");
    const length = await readSome(io, input, buffer, Math.min(size, buffer.length));
    tally.waitFor(null);
    // The process is about to die by a signal, and its last count must stay true.
    if (tally.isStopped) await new Promise(() => {});
    if (length === 0) return true;
    const started = systemClock();
    await deliver(buffer.subarray(0, length));
    // A chunk counts once it is written, so a slow reader gets small ones and the meter moves evenly.
    const seconds = systemClock() - started;
    if (seconds > 0.2) size = Math.max(SMALLEST_READ, length >> 2);
    else if (seconds < 0.02 && length === size) size = Math.min(size * 2, buffer.length);
    if (shouldYield?.(length)) return false;
  }
}

/** Writes first and counts after: the meter never runs ahead of the data. Without `write` the data is dropped. */
export function delivery(write: Write | null, counter: Counter, tally: Tally): Write {
  return async (chunk) => {
    let delivered = chunk;
    try {
      if (write) tally.waitFor("output");
      await write?.(chunk);
    } catch (error) {
      delivered = chunk.subarray(0, error instanceof CopyError ? error.written : 0);
      throw error;
    } finally {
      tally.waitFor(null);
      counter.feed(delivered);
      tally.publish(counter.read());
    }
  };
}
