import type { Counter } from "../count/counter.js";
import { type CounterState, counterOver } from "../count/counters.js";
import { type CopyEvents, CopyThread } from "./copy-thread.js";
import { DiskSync } from "./disk-sync.js";
import { asyncIo, writeAll } from "./io.js";
import { copy, DEFAULT_BUFFER_SIZE, delivery, type Write } from "./loop.js";
import { limited, type RateLimit } from "./rate-limit.js";
import type { Tally } from "./tally.js";

/** A descriptor, nowhere, or a function. */
export type Destination = number | null | Write;

/** A ready-made counter, an output function, a rate limit or a sync each keep the copy on the main thread. */
export interface PumpSettings extends CopyEvents {
  counter: CounterState | Counter;
  output: Destination;
  tally: Tally;
  bufferSize?: number;
  /** Splice bytes into a pipe, where the worker can. */
  zeroCopy?: boolean;
  rateLimit?: RateLimit;
  /** Count only what has reached this descriptor's disk. */
  syncs?: number;
  /** Called before and after each chunk that the main thread delivers. */
  onChunk?(): void;
}

export function writerFor(output: Destination): Write | null {
  return typeof output === "number" ? (chunk) => writeAll(asyncIo, output, chunk) : output;
}

/** Copies inputs to one output as one stream: on the main thread at first, and in a worker once it proves large. */
export class Pump {
  readonly #settings: PumpSettings;
  readonly #counter: Counter;
  readonly #sync: DiskSync | undefined;
  readonly #deliver: Write;
  readonly #buffer: Buffer;
  readonly #thread: CopyThread;

  constructor(settings: PumpSettings) {
    const { counter, output, tally, bufferSize = DEFAULT_BUFFER_SIZE, rateLimit, syncs, onChunk } = settings;
    this.#settings = settings;
    this.#counter = "kind" in counter ? counterOver(counter, settings.onFirstRejection) : counter;
    const write = writerFor(output);
    this.#sync = syncs === undefined ? undefined : new DiskSync(syncs, this.#counter, tally);
    const plain = (write && this.#sync?.delivery(write)) ?? delivery(write, this.#counter, tally);
    const deliver = rateLimit ? limited(plain, this.#counter, rateLimit) : plain;
    this.#deliver = async (chunk) => {
      onChunk?.();
      await deliver(chunk);
      onChunk?.();
    };
    this.#buffer = Buffer.allocUnsafeSlow(bufferSize);
    this.#thread = new CopyThread(settings);
    tally.publish(this.#counter.read());
  }

  /** Rejects with a CopyError. */
  async copy(input: number): Promise<void> {
    const { counter: state, output, tally, bufferSize, zeroCopy = false, rateLimit } = this.#settings;
    const thread = this.#thread;
    const canMove = "kind" in state && typeof output !== "function" && !rateLimit && !this.#sync;
    const shouldYield = (length: number): boolean => {
      if (canMove) thread.observe(length);
      return thread.isReady;
    };
    const job = { io: asyncIo, input, buffer: this.#buffer, tally, deliver: this.#deliver, shouldYield };
    const ended = !thread.isReady && (await copy(job));
    if (!ended && canMove) await thread.copy({ input, output, state, memory: tally.memory, bufferSize, zeroCopy });
  }

  /** Nothing more is passed on, and the copy never ends. For a process that is about to die. */
  stop(): void {
    this.#settings.tally.stop();
  }

  /** After the last input. */
  async end(): Promise<void> {
    await this.#sync?.finish();
    this.#counter.end();
    this.#settings.tally.publish(this.#counter.read());
  }
}
