import type { Snapshot } from "../progress/snapshot.js";

/** What says which step a bar is at. */
export interface Label extends Pick<Snapshot, "n" | "desc" | "postfix"> {
  /** Those that are functions stay behind, since JSON leaves them out. */
  fields: object | null | undefined;
}

const [LENGTH, VERSION] = [0, 1];
const HEADER_BYTES = 8;
const TEXT_BYTES = 8192;

/** A bar's latest label, in memory that another thread can read. Post `memory` to share it. */
export class SharedLabel {
  readonly #header: Int32Array;
  readonly #text: Buffer;
  #seenVersion = 0;
  #takenVersion = 0;

  constructor(readonly memory = new SharedArrayBuffer(HEADER_BYTES + TEXT_BYTES)) {
    this.#header = new Int32Array(memory, 0, 2);
    this.#text = Buffer.from(memory, HEADER_BYTES);
  }

  /** Throws on a label that JSON can't hold. */
  set(label: Label): void {
    this.clear();
    const length = this.#text.write(JSON.stringify(label));
    Atomics.add(this.#header, VERSION, 1);
    Atomics.store(this.#header, LENGTH, length);
  }

  clear(): void {
    Atomics.store(this.#header, LENGTH, 0);
  }

  /** For the other thread. Gives a label once, if it has stood since the last call. Throws if it was too long. */
  takeIfOverdue(): Label | undefined {
    const version = Atomics.load(this.#header, VERSION);
    const isOverdue = version === this.#seenVersion && version !== this.#takenVersion;
    this.#seenVersion = version;
    const text = isOverdue ? this.#text.toString("utf8", 0, Atomics.load(this.#header, LENGTH)) : "";
    if (!text) return undefined;
    this.#takenVersion = version;
    return JSON.parse(text);
  }
}
