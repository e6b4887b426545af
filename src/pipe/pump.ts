import { copy, delivery, type Write } from "./copy.js";
import type { Counter } from "./counter.js";
import { type CounterState, counterOver } from "./counters.js";
import { type CopyEvents, FastLane } from "./fast-lane.js";
import { asyncIo, writeAll } from "./io.js";
import type { Tally } from "./tally.js";

/** A descriptor, nowhere, or a function. A function keeps the copy on the main thread. */
export type Destination = number | null | Write;

export interface PumpSettings extends CopyEvents {
  /** Plain state can move to the worker; a ready-made counter can't. */
  counter: CounterState | Counter;
  output: Destination;
  tally: Tally;
  bufferSize?: number;
  /** Replaces "write, then count", and keeps the copy on the main thread. */
  deliverBy?(write: Write | null, counter: Counter, tally: Tally): Write;
  /** Called after each chunk that the main thread copies. */
  onChunk?(): void;
}

const MAIN_BUFFER = 256 * 1024;

export function writerFor(output: Destination): Write | null {
  return typeof output === "number" ? (chunk) => writeAll(asyncIo, output, chunk) : output;
}

/** Copies inputs to one output as one stream: on the main thread at first, and in a worker once it proves large. */
export class Pump {
  readonly #settings: PumpSettings;
  readonly #counter: Counter;
  readonly #deliver: Write;
  readonly #buffer: Buffer;
  readonly #lane: FastLane;

  constructor(settings: PumpSettings) {
    const { counter, output, tally, bufferSize = MAIN_BUFFER, deliverBy = delivery } = settings;
    this.#settings = settings;
    this.#counter = "kind" in counter ? counterOver(counter, settings.onFirstRejection) : counter;
    this.#deliver = deliverBy(writerFor(output), this.#counter, tally);
    this.#buffer = Buffer.allocUnsafeSlow(bufferSize);
    this.#lane = new FastLane(settings);
    tally.publish(this.#counter.read());
  }

  /** Rejects with a CopyError. */
  async copy(input: number): Promise<void> {
    const { counter: state, output, tally, bufferSize, deliverBy, onChunk } = this.#settings;
    const lane = this.#lane;
    const canMove = "kind" in state && typeof output !== "function" && !deliverBy;
    const shouldYield = (length: number): boolean => {
      onChunk?.();
      if (canMove) lane.observe(length);
      return lane.isOpen;
    };
    const ended =
      !lane.isOpen &&
      (await copy({ io: asyncIo, input, buffer: this.#buffer, tally, deliver: this.#deliver, shouldYield }));
    if (!ended && canMove) await lane.copy({ input, output, state, memory: tally.memory, bufferSize });
  }

  /** After the last input. */
  end(): void {
    this.#counter.end();
    this.#settings.tally.publish(this.#counter.read());
  }
}
