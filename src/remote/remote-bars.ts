import type { Frame, Look } from "../display/display.js";
import type { FinalStatus } from "../progress/snapshot.js";

/** The most open bars of others that one table keeps track of. */
export const MAX_BARS = 10_000;

/** The open bars that are counted elsewhere, each as it was last heard of. Every bar that opens here also ends. */
export class RemoteBars<Entry extends Frame = Frame> {
  readonly #open = new Map<string, Entry>();
  readonly #onChange: (entry: Entry) => void;

  /** `onChange` gets every frame that is taken, the last ones included. */
  constructor(onChange: (entry: Entry) => void) {
    this.#onChange = onChange;
  }

  get open(): ReadonlyMap<string, Entry> {
    return this.#open;
  }

  hasRoomFor(key: string): boolean {
    return this.#open.size < MAX_BARS || this.#open.has(key);
  }

  /** Returns false if the table is full. A last frame is always taken. */
  put(key: string, entry: Entry): boolean {
    if (entry.snapshot.status !== "running") this.#open.delete(key);
    else if (this.hasRoomFor(key)) this.#open.set(key, entry);
    else return false;
    this.#onChange(entry);
    return true;
  }

  /** Ends a bar whose last frame won't come. */
  end(key: string, status: FinalStatus, look?: Look): void {
    const entry = this.#open.get(key);
    if (entry) this.put(key, { ...entry, snapshot: { ...entry.snapshot, status }, look: { ...entry.look, ...look } });
  }

  endAll(status: FinalStatus, look?: Look): void {
    for (const key of this.#open.keys()) this.end(key, status, look);
  }
}
