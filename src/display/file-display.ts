import { systemClock } from "../progress/clock.js";
import type { Snapshot } from "../progress/snapshot.js";
import type { Display, Look, Shown } from "./display.js";
import { replaceFile } from "./replace-file.js";

/** A little under the second at which bars report, so that no report is just missed. */
const REWRITE_SECONDS = 0.8;
const KEPT_FINISHED = 20;

/** A file that holds the open bars and the latest finished ones. */
export abstract class FileDisplay implements Display {
  readonly #path: string;
  readonly #bars = new Map<string, Shown>();
  readonly #finished: string[] = [];
  #writtenAt = -Infinity;

  constructor(path: string) {
    this.#path = path;
  }

  protected abstract render(bars: Shown[]): string;

  show(snapshot: Snapshot, look: Look): boolean {
    this.#bars.set(snapshot.id, { snapshot, look });
    if (snapshot.status !== "running") {
      if (look.leave === false && this.#bars.size > 1) this.#bars.delete(snapshot.id);
      else if (this.#finished.push(snapshot.id) > KEPT_FINISHED) this.#bars.delete(this.#finished.shift() ?? "");
    }
    const isIdle = this.#bars.size === this.#finished.length;
    if (!isIdle && systemClock() - this.#writtenAt < REWRITE_SECONDS) return false;
    // The next bar to open is then written at once.
    this.#writtenAt = isIdle ? -Infinity : systemClock();
    replaceFile(this.#path, this.render([...this.#bars.values()]));
    return true;
  }
}
