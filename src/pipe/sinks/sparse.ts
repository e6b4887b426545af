import { fstatSync, ftruncateSync } from "node:fs";
import { attempt } from "../../system/attempt.js";
import type { Seek } from "../../system/descriptors.js";
import { blockingIo, writeAll } from "../copy/io.js";
import { nullSink, type Sink } from "./sink.js";

/** A file system makes no smaller hole. */
const BLOCK = 4096;

/** Writes to a regular file, and seeks over the blocks of zeros that lie past its end. */
export function sparseSink(fd: number, seek: Seek): Sink {
  const zeros = Buffer.alloc(16 * BLOCK);
  /** Zeros that have been passed to `write`, and are not in the file yet. */
  let pending = 0;
  let position = 0;
  const isOverOldBytes = (): boolean => seek(0) < fstatSync(fd).size;

  const writeData = async (data: Buffer): Promise<void> => {
    let gap = pending;
    pending = 0;
    try {
      while (gap > 0 && (isOverOldBytes() || seek(gap) < 0)) {
        const piece = zeros.subarray(0, gap);
        await writeAll(blockingIo, fd, piece);
        gap -= piece.length;
      }
      await writeAll(blockingIo, fd, data);
    } catch (error) {
      // The zeros have been counted, and a full disk still has room for a hole.
      if (!isOverOldBytes()) attempt(() => ftruncateSync(fd, seek(0)));
      throw error;
    }
  };
  /** Gives the file its length. Writing the last zero does that without a truncate, which could cut another writer's data. */
  const flush = async (): Promise<void> => {
    if (pending === 0) return;
    pending--;
    await writeData(zeros.subarray(0, 1));
  };

  return {
    ...nullSink,
    async write(chunk, onWritten) {
      let dataFrom = 0;
      for (let at = 0, end = 0; at < chunk.length; at = end) {
        end = Math.min(chunk.length, at + BLOCK - ((position + at) % BLOCK));
        if (chunk[at] !== 0 || chunk.compare(zeros, 0, end - at, at, end) !== 0) continue;
        if (at > dataFrom) await writeData(chunk.subarray(dataFrom, at));
        pending += end - at;
        dataFrom = end;
      }
      if (dataFrom < chunk.length) await writeData(chunk.subarray(dataFrom));
      position += chunk.length;
      // Over old bytes the zeros must be written, and the meter should follow that.
      if (pending > 0 && isOverOldBytes()) await flush();
      onWritten(chunk.length);
    },
    finish: flush,
    abort: flush,
  };
}
