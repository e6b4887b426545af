import type { Sink } from "./sink.js";

/** A multiple of every usual sector's size. */
const BLOCK = 4096;

/** For a raw disk, which refuses a part of a sector. What is left of a chunk waits for the next. */
export function wholeSectors(inner: Sink): Sink {
  let rest = Buffer.alloc(0);
  return {
    ...inner,
    async write(chunk, onWritten) {
      const bytes = Buffer.concat([rest, chunk]);
      const end = bytes.length - (bytes.length % BLOCK);
      if (end > 0) await inner.write(bytes.subarray(0, end), () => {});
      rest = bytes.subarray(end);
      onWritten(chunk.length);
    },
    async finish(isWhole) {
      // Padding would overwrite bytes beyond the data, so an odd size is left to fail.
      if (rest.length > 0) await inner.write(rest, () => {});
      await inner.finish(isWhole);
    },
  };
}
