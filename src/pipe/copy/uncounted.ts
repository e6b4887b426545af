/** No pipe holds more, unless root has enlarged it. */
export const LARGEST_PIPE = 1024 * 1024;

interface Settings {
  /** Gets the bytes that are no longer held. */
  count(bytes: Buffer): void;
  /** At least `Uncounted.sizeFor(bufferSize)`. */
  memory: Buffer;
  bufferSize: number;
  /** What the output can hold, up to LARGEST_PIPE. Anything older has been taken. */
  capacity: number;
  /** A counter of bytes looks only at lengths, and needs no data. */
  keepsData: boolean;
}

/**
 * The bytes that were written and are not yet counted, since they may still lie in the output pipe. They stay in the
 * memory that they were read into until the reader has taken them, so that every kind of count is exact.
 */
export class Uncounted {
  length = 0;
  readonly #settings: Settings;
  /** The memory is a ring: these are the bytes at its end, and then those from `#start` to `#end`. */
  #older: Buffer;
  #start = 0;
  #end = 0;

  static sizeFor(bufferSize: number): number {
    return LARGEST_PIPE + 2 * bufferSize;
  }

  /** `released` is what another thread has given up. */
  constructor(settings: Settings, released: Uint8Array) {
    this.#settings = settings;
    this.#older = Buffer.from(released);
    this.length = released.length;
  }

  /** Where to read the next chunk to. */
  room(size: number): Buffer {
    const { memory, bufferSize, capacity, keepsData } = this.#settings;
    if (!keepsData) return memory.subarray(0, size);
    // From here on, the front of the ring can fill no faster than its end is counted.
    if (this.length === 0 || this.#end >= capacity + bufferSize) {
      this.#older = memory.subarray(this.#start, this.#end);
      this.#start = this.#end = 0;
    }
    return memory.subarray(this.#end, this.#end + size);
  }

  /** This much more of the room has been written. */
  add(length: number): void {
    this.#end += length;
    this.length += length;
    this.countAllBut(this.#settings.capacity);
  }

  countAllBut(unread: number): void {
    if (unread >= this.length) return;
    const { memory, keepsData, count } = this.#settings;
    const taken = this.length - unread;
    const ofOlder = Math.min(taken, this.#older.length);
    const ofNewer = taken - ofOlder;
    this.length = unread;
    if (ofOlder > 0) {
      count(this.#older.subarray(0, ofOlder));
      this.#older = this.#older.subarray(ofOlder);
    }
    if (ofNewer > 0) count(memory.subarray(this.#start, this.#start + ofNewer));
    if (keepsData) this.#start += ofNewer;
    else this.#end -= ofNewer;
  }

  /** A copy of them. */
  bytes(): Buffer {
    return Buffer.concat([this.#older, this.#settings.memory.subarray(this.#start, this.#end)]);
  }

  /** Gives up the bytes, for another thread. */
  release(): Uint8Array {
    const bytes = this.bytes();
    this.#older = this.#older.subarray(0, 0);
    this.#start = this.#end = this.length = 0;
    return bytes;
  }
}
