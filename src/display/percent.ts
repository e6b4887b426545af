import { hasShare, wholePercentOf } from "../format/fields.js";
import type { Snapshot } from "../progress/snapshot.js";
import type { Display } from "./display.js";
import type { Terminal } from "./terminal/terminal.js";

/** A whole number on a line of its own whenever it changes, for gauges. It follows the oldest open bar that has a total. */
export class Percent implements Display {
  readonly #terminal: Terminal;
  readonly #open = new Map<string, Snapshot>();
  #printed: number | undefined;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  show(snapshot: Snapshot): boolean {
    const isRunning = snapshot.status === "running";
    if (isRunning) this.#open.set(snapshot.id, snapshot);
    else this.#open.delete(snapshot.id);
    const percent = this.#percentAfter(snapshot);
    if (percent === this.#printed || (isRunning && !this.#terminal.isReady)) return false;
    this.#terminal.print(`${percent}\n`);
    this.#printed = percent;
    return true;
  }

  /** A gauge closes at 100, so only the end of the last bar gives that. */
  #percentAfter(latest: Snapshot): number {
    if (this.#open.size === 0 && latest.status === "done") return 100;
    const followed = [...this.#open.values(), latest].find(hasShare);
    return followed ? Math.max(0, Math.min(99, wholePercentOf(followed))) : (this.#printed ?? 0);
  }
}
