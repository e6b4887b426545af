import { systemClock } from "../../system/clock.js";
import type { Reading } from "../count/counter.js";

export type Side = "input" | "output";

const [COUNT, WAITED_INPUT, WAITED_OUTPUT, WAITING_FOR, WAITING_SINCE, BYTES] = [0, 1, 2, 3, 4, 5];
const [VERSION, EXACT_LENGTH, IS_STOPPED, IS_UNSET] = [0, 1, 2, 3];
const NUMBERS_END = 48;
const HEADER_END = 64;
/** Room for any sum of numbers below 1e300. */
const EXACT_ROOM = 400;

/** What the copy has done, in shared memory: the thread that copies writes it, and any thread may read it. */
export class Tally {
  readonly memory: SharedArrayBuffer;
  readonly #numbers: Float64Array;
  readonly #header: Int32Array;
  readonly #exact: Buffer;

  constructor(memory = new SharedArrayBuffer(HEADER_END + EXACT_ROOM)) {
    this.memory = memory;
    this.#numbers = new Float64Array(memory, 0, NUMBERS_END / 8);
    this.#header = new Int32Array(memory, NUMBERS_END, 4);
    this.#exact = Buffer.from(memory, HEADER_END);
  }

  publish({ n, exact, isUnset }: Reading): void {
    // The version is odd during the change, and a reader that overlaps it reads again.
    Atomics.add(this.#header, VERSION, 1);
    this.#numbers[COUNT] = n;
    this.#header[IS_UNSET] = isUnset ? 1 : 0;
    this.#header[EXACT_LENGTH] = exact ? this.#exact.write(exact, "latin1") : 0;
    Atomics.add(this.#header, VERSION, 1);
  }

  read(): Reading {
    for (;;) {
      const version = Atomics.load(this.#header, VERSION);
      const n = this.#numbers[COUNT] ?? 0;
      const exact = this.#exact.toString("latin1", 0, this.#header[EXACT_LENGTH]) || undefined;
      const isUnset = this.#header[IS_UNSET] === 1;
      if (version % 2 === 0 && version === Atomics.load(this.#header, VERSION)) return { n, exact, isUnset };
    }
  }

  /** How many bytes have been passed on, whatever the unit of the count. */
  get bytes(): number {
    return this.#numbers[BYTES] ?? 0;
  }

  addBytes(length: number): void {
    this.#numbers[BYTES] = this.bytes + length;
  }

  /** Tells the thread that copies to pass on nothing more. */
  stop(): void {
    Atomics.store(this.#header, IS_STOPPED, 1);
  }

  get isStopped(): boolean {
    return Atomics.load(this.#header, IS_STOPPED) === 1;
  }

  /** From now on the copy waits for this side, or for neither. Returns the time. */
  waitFor(side: Side | null): number {
    const numbers = this.#numbers;
    const time = systemClock();
    const slot = numbers[WAITING_FOR];
    const waited = time - (numbers[WAITING_SINCE] ?? 0);
    numbers[WAITING_SINCE] = time;
    numbers[WAITING_FOR] = side === "input" ? WAITED_INPUT : side === "output" ? WAITED_OUTPUT : 0;
    if (slot) numbers[slot] = (numbers[slot] ?? 0) + waited;
    return time;
  }

  /** Seconds spent waiting for each side, and the wait that is under way. */
  waits(): Record<Side, number> & { side: Side | null; current: number } {
    const [, input = 0, output = 0, slot, since = 0] = this.#numbers;
    const side = slot === WAITED_INPUT ? "input" : slot === WAITED_OUTPUT ? "output" : null;
    const current = Math.max(0, systemClock() - since);
    return {
      input: input + (side === "input" ? current : 0),
      output: output + (side === "output" ? current : 0),
      side,
      current,
    };
  }
}
