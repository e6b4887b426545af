const [LENGTH, VERSION] = [0, 1];
const HEADER_BYTES = 8;
const TEXT_BYTES = 8192;

/** A text that one thread sets and another reads, with no event loop on either side. Post `memory` to share it. */
export class SharedText {
  readonly #header: Int32Array;
  readonly #text: Buffer;

  constructor(readonly memory = new SharedArrayBuffer(HEADER_BYTES + TEXT_BYTES)) {
    this.#header = new Int32Array(memory, 0, 2);
    this.#text = Buffer.from(memory, HEADER_BYTES);
  }

  /** Changes with every `set`. */
  get version(): number {
    return Atomics.load(this.#header, VERSION);
  }

  /** A longer text is cut. */
  set(text: string): void {
    Atomics.store(this.#header, LENGTH, 0);
    Atomics.add(this.#header, VERSION, 1);
    if (text) Atomics.store(this.#header, LENGTH, this.#text.write(text));
  }

  get(): string {
    return this.#text.toString("utf8", 0, Atomics.load(this.#header, LENGTH));
  }
}
