import { fdatasync } from "node:fs";
import { systemClock } from "../../system/clock.js";
import { CopyError } from "../copy/io.js";
import type { Write } from "../copy/loop.js";
import type { Tally } from "../copy/tally.js";
import type { Counter } from "../count/counter.js";

const SMALLEST_BATCH = 256 * 1024;
const BATCH_SECONDS = 0.3;

/** Publishes a count only once its data has reached the disk. Writing goes on during a sync, by one batch at most. */
export class DiskSync {
  readonly #fd: number;
  readonly #counter: Counter;
  readonly #tally: Tally;
  #unsynced = 0;
  #batchSize = SMALLEST_BATCH;
  #syncing: Promise<void> | undefined;
  #failure: CopyError | undefined;

  constructor(fd: number, counter: Counter, tally: Tally) {
    this.#fd = fd;
    this.#counter = counter;
    this.#tally = tally;
  }

  delivery(write: Write): Write {
    return async (chunk) => {
      this.#tally.waitFor("output");
      await write(chunk);
      this.#counter.feed(chunk);
      this.#unsynced += chunk.length;
      if (this.#unsynced >= this.#batchSize) await this.#syncing;
      this.#tally.waitFor(null);
      if (this.#failure) throw this.#failure;
      this.#start();
    };
  }

  async finish(): Promise<void> {
    this.#tally.waitFor("output");
    while (this.#syncing) await this.#syncing;
    this.#tally.waitFor(null);
    if (this.#failure) throw this.#failure;
  }

  #start(): void {
    if (this.#syncing || this.#unsynced === 0) return;
    const reading = this.#counter.read();
    const bytes = this.#unsynced;
    const startedAt = systemClock();
    this.#unsynced = 0;
    this.#syncing = new Promise((resolve) =>
      fdatasync(this.#fd, (error) => {
        this.#syncing = undefined;
        if (error) this.#failure = new CopyError("output", error.code ?? "EIO");
        else {
          this.#tally.publish(reading);
          this.#batchSize = Math.max(
            SMALLEST_BATCH,
            Math.min(2 * this.#batchSize, (bytes * BATCH_SECONDS) / (systemClock() - startedAt)),
          );
          this.#start();
        }
        resolve();
      }),
    );
  }
}
