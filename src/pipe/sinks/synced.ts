import { fdatasync } from "node:fs";
import { systemClock } from "../../system/clock.js";
import { codeOf } from "../../system/error-code.js";
import { CopyError } from "../copy/io.js";
import type { Sink } from "./sink.js";

const SMALLEST_BATCH = 256 * 1024;
const BATCH_SECONDS = 0.3;

/** Data is stored only once it has reached the disk. Writing goes on during a sync, by one batch at most. */
export function syncedSink(inner: Sink, fd: number, clock = systemClock): Sink {
  let unsynced = 0;
  let batchSize = SMALLEST_BATCH;
  let waiting: (() => void) | undefined;
  let syncing: Promise<void> | undefined;
  let failure: CopyError | undefined;

  const syncBatches = async (): Promise<void> => {
    do {
      const [bytes, callback, startedAt] = [unsynced, waiting, clock()];
      unsynced = 0;
      waiting = undefined;
      const error = await new Promise((resolve) => fdatasync(fd, resolve));
      if (error) failure = new CopyError("output", codeOf(error));
      else callback?.();
      const fitting = (bytes * BATCH_SECONDS) / (clock() - startedAt);
      batchSize = Math.max(SMALLEST_BATCH, Math.min(2 * batchSize, fitting));
    } while (waiting && !failure);
    syncing = undefined;
  };
  const sync = (): Promise<void> => {
    syncing ??= syncBatches();
    return syncing;
  };

  return {
    ...inner,
    async write(chunk, onWritten) {
      if (unsynced >= batchSize) await syncing;
      if (failure) throw failure;
      await inner.write(chunk, (length) => {
        unsynced += length;
        onWritten(length);
      });
    },
    whenStored(callback) {
      if (failure) return;
      if (unsynced === 0 && !syncing) return callback();
      waiting = callback;
      sync();
    },
    async finish(isWhole) {
      await syncing;
      // The inner sink may have a last byte to write.
      await inner.finish(isWhole);
      if (!failure) await sync();
      if (failure) throw failure;
    },
  };
}
