import type { Snapshot } from "../progress/snapshot.js";
import type { Look } from "./display.js";
import { plainRow } from "./row.js";
import { Surface } from "./surface.js";

const FIRST_LINE_AFTER = 1;
const DEFAULT_INTERVAL = 10;

/** Whole lines now and then, for logs. */
export class LogLines extends Surface {
  /** The elapsed time at each bar's last line. */
  readonly #logged = new Map<string, number>();

  override show(snapshot: Snapshot, look: Look): boolean {
    const { id, elapsed } = snapshot;
    if (snapshot.status === "running") {
      if (!this.#isDue(snapshot, look) || !this.ready) return false;
      this.#logged.set(id, elapsed);
    } else if (!this.#logged.delete(id) && look.leave === false) {
      // A log can't be erased, so a bar that isn't to be left only ends what it began.
      return false;
    }
    this.send(`${this.freshLine()}${plainRow(snapshot, look)}\n`);
    return true;
  }

  #isDue({ id, elapsed }: Snapshot, { logInterval = DEFAULT_INTERVAL }: Look): boolean {
    const last = this.#logged.get(id);
    const isFirst = last === undefined || elapsed < last;
    return isFirst ? elapsed >= Math.min(FIRST_LINE_AFTER, logInterval) : elapsed - last >= logInterval;
  }
}
