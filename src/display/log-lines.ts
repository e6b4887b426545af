import type { Snapshot } from "../progress/snapshot.js";
import type { Display, Look } from "./display.js";
import { plainRow } from "./row.js";
import type { Terminal } from "./terminal/terminal.js";

const FIRST_LINE_AFTER = 1;
const DEFAULT_INTERVAL = 10;
/** Frames come a little early or late; without this, every other one would be skipped at a short interval. */
const TIMER_SLACK = 0.015;

/** Whole lines now and then, for logs. */
export class LogLines implements Display {
  readonly #terminal: Terminal;
  /** The elapsed time at each bar's last line. */
  readonly #logged = new Map<string, number>();

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  show(snapshot: Snapshot, look: Look): boolean {
    const { id, elapsed } = snapshot;
    if (snapshot.status === "running") {
      if (!this.#isDue(snapshot, look) || !this.#terminal.isReady) return false;
      this.#logged.set(id, elapsed);
    } else if (!this.#logged.delete(id) && look.leave === false) {
      // A log can't be erased, so a bar that isn't to be left only ends what it began.
      return false;
    }
    this.#terminal.print(`${plainRow(snapshot, look)}\n`);
    return true;
  }

  #isDue({ id, elapsed }: Snapshot, { logInterval = DEFAULT_INTERVAL }: Look): boolean {
    const last = this.#logged.get(id);
    const isFirst = last === undefined || elapsed < last;
    const slack = Math.min(TIMER_SLACK, logInterval / 2);
    return isFirst ? elapsed + slack >= Math.min(FIRST_LINE_AFTER, logInterval) : elapsed + slack - last >= logInterval;
  }
}
