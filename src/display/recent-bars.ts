import type { Frame } from "./display.js";

const KEPT_FINISHED = 20;

/** What a display that shows all its bars at once has to remember: the open ones, and the latest finished. */
export class RecentBars {
  readonly #bars = new Map<string, Frame>();
  readonly #finished: string[] = [];

  /** In the order in which they opened. */
  get bars(): Frame[] {
    return [...this.#bars.values()];
  }

  get isIdle(): boolean {
    return this.#bars.size === this.#finished.length;
  }

  put(shown: Frame): void {
    const { id, status } = shown.snapshot;
    // A bar can come back under an id that had finished.
    if (this.#finished.includes(id)) this.#finished.splice(this.#finished.indexOf(id), 1);
    this.#bars.set(id, shown);
    if (status === "running") return;
    if (shown.look.leave === false && this.#bars.size > 1) this.#bars.delete(id);
    else this.#finished.push(id);
    if (this.#finished.length > KEPT_FINISHED) this.#bars.delete(this.#finished.shift() ?? "");
  }
}
