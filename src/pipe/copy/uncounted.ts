import type { Counter } from "../count/counter.js";
import type { Tally } from "./tally.js";

/** No pipe holds more, unless root has enlarged it. Anything older counts as taken. */
const LARGEST_PIPE = 1024 * 1024;

/**
 * The bytes that were written and are not yet counted, since they may still lie in the output pipe. They stay in the
 * memory that they were read into until the reader has taken them, so that every kind of count is exact.
 */
export class Uncounted {
  readonly #memory: Buffer;
  readonly #counter: Counter;
  readonly #tally: Tally;
  readonly #keepsData: boolean;
  #start = 0;
  #end = 0;

  /** How much memory is needed for reads of this size. Only a slow reader makes it all be touched. */
  static sizeFor(bufferSize: number): number {
    return 2 * LARGEST_PIPE + bufferSize;
  }

  /** A counter of bytes looks only at lengths, and needs no `keepsData`. */
  constructor(memory: Buffer, counter: Counter, tally: Tally, keepsData: boolean) {
    this.#memory = memory;
    this.#counter = counter;
    this.#tally = tally;
    this.#keepsData = keepsData;
  }

  get length(): number {
    return this.#end - this.#start;
  }

  /** Where to read the next chunk to. */
  room(size: number): Buffer {
    if (!this.#keepsData) return this.#memory.subarray(0, size);
    // Going back to the front keeps the memory in the processor's cache, and is worth it when little has to move.
    if (this.#start >= 3 * this.length || this.#end + size > this.#memory.length) {
      this.#memory.copyWithin(0, this.#start, this.#end);
      this.#rewind();
    }
    return this.#memory.subarray(this.#end, this.#end + size);
  }

  /** This much more of the room has been written. */
  add(length: number): void {
    this.#end += length;
    this.countAllBut(LARGEST_PIPE);
  }

  countAllBut(unread: number): void {
    if (unread >= this.length) return;
    const taken = this.#memory.subarray(this.#start, this.#end - unread);
    this.#start += taken.length;
    if (!this.#keepsData) this.#rewind();
    this.#counter.feed(taken);
    this.#tally.publish(this.#counter.read());
  }

  /** Gives up the bytes, for another thread to `adopt`. */
  release(): Uint8Array {
    const bytes = new Uint8Array(this.#memory.subarray(this.#start, this.#end));
    this.#start = this.#end = 0;
    return bytes;
  }

  adopt(bytes: Uint8Array): void {
    this.#memory.set(bytes);
    this.#start = 0;
    this.#end = bytes.length;
  }

  #rewind(): void {
    this.#end -= this.#start;
    this.#start = 0;
  }
}
