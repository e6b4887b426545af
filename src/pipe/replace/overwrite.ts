import {
  closeSync,
  constants,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  futimesSync,
  openSync,
  readSync,
  writeSync,
} from "node:fs";
import { attempt } from "../../system/attempt.js";
import { rawPath } from "../../system/raw-path.js";

const BUFFER_SIZE = 64 * 1024;

/**
 * Copies a whole file into an existing one, and syncs that. It blocks, so that no signal's handler can end it halfway.
 * `onOldDataLost` is called before the first old byte is overwritten; a failure before that leaves the old data whole.
 */
export function overwrite(path: string, source: number, onOldDataLost: () => void): void {
  const { size, blocks } = fstatSync(source);
  const isSparse = blocks * 512 < size;
  const target = openSync(rawPath(path), constants.O_WRONLY);
  try {
    const old = fstatSync(target);
    try {
      // The part beyond the old end goes first, since that is where a disk runs out of space.
      copyRange(source, target, old.size, size, isSparse);
      if (size > old.size) fsyncSync(target);
    } catch (error) {
      ftruncateSync(target, old.size);
      attempt(() => futimesSync(target, old.atimeMs / 1000, old.mtimeMs / 1000));
      throw error;
    }
    onOldDataLost();
    copyRange(source, target, 0, Math.min(size, old.size), false);
    ftruncateSync(target, size);
    fsyncSync(target);
  } finally {
    closeSync(target);
  }
}

function copyRange(source: number, target: number, start: number, end: number, skipsZeros: boolean): void {
  const buffer = Buffer.allocUnsafe(BUFFER_SIZE);
  const zeros = Buffer.alloc(BUFFER_SIZE);
  for (let position = start; position < end; ) {
    const length = readSync(source, buffer, 0, Math.min(buffer.length, end - position), position);
    if (length === 0) throw new Error("the new data was cut short meanwhile");
    const isHole = skipsZeros && buffer.compare(zeros, 0, length, 0, length) === 0;
    position += isHole ? length : writeSync(target, buffer, 0, length, position);
  }
}
