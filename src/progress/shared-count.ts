import { finite } from "./count.js";

/** What `bar.share()` returns. It can be posted to any number of threads. */
export interface SharedBar {
  readonly id: string;
  readonly memory: SharedArrayBuffer;
}

/** What `feed` returns. */
export interface Feeder {
  update(step?: number): void;
}

/** A slot is a cache line, so that threads don't slow one another. The first holds how many are taken. */
const SLOT_BYTES = 64;
const SLOTS = 1024;
/** For threads that come too late to get their own. */
const COMMON_SLOT = 1;
const REMEMBERED = 1000;

const slotsOfThisThread = new Map<string, number>();

/** The owner's end of a count that threads add to. */
export class SharedCount {
  readonly handle: SharedBar;
  #taken = 0;

  constructor(id: string) {
    this.handle = { id, memory: new SharedArrayBuffer(SLOTS * SLOT_BYTES) };
  }

  /** What has been added since the last call. */
  take(): number {
    const { memory } = this.handle;
    const used = Math.min(SLOTS, COMMON_SLOT + 1 + Atomics.load(new Int32Array(memory), 0));
    const slots = new Float64Array(memory);
    const before = this.#taken;
    this.#taken = 0;
    for (let slot = COMMON_SLOT; slot < used; slot++) this.#taken += slots[(slot * SLOT_BYTES) / 8] ?? 0;
    return this.#taken - before;
  }
}

/** Moves a bar that another thread has shared. */
export function feed(shared: SharedBar): Feeder {
  if (!(shared?.memory instanceof SharedArrayBuffer))
    throw new TypeError("tqdm: feed takes what bar.share() returns, in a thread of the same process");
  const { id, memory } = shared;
  const slot = slotsOfThisThread.get(id) ?? COMMON_SLOT + 1 + Atomics.add(new Int32Array(memory), 0, 1);
  if (slotsOfThisThread.size >= REMEMBERED) slotsOfThisThread.clear();
  slotsOfThisThread.set(id, slot);
  if (slot >= SLOTS) return { update: (step = 1) => addToCommonSlot(memory, finite(step)) };
  // One writer needs no atomics.
  const own = new Float64Array(memory, slot * SLOT_BYTES, 1);
  return {
    update(step = 1) {
      own[0] = (own[0] as number) + finite(step);
    },
  };
}

function addToCommonSlot(memory: SharedArrayBuffer, step: number): void {
  const cell = new BigInt64Array(memory, COMMON_SLOT * SLOT_BYTES, 1);
  const value = new Float64Array(1);
  const bits = new BigInt64Array(value.buffer);
  for (;;) {
    const seen = Atomics.load(cell, 0);
    bits[0] = seen;
    value[0] = (value[0] as number) + step;
    if (Atomics.compareExchange(cell, 0, seen, bits[0]) === seen) return;
  }
}
