/** What each way of showing a label costs, as the length of a step that can afford it. */
const PRICES = { frame: 0.005, painter: 0.000_01 };
const MOST_SAVED = 50;
/** Enough for a description and a postfix. */
const FOR_NEW_BAR = 2;

/**
 * A new label has to show at once, since the step that follows it may block. Slow steps can afford a frame for that,
 * quick ones can afford to pass the label to the painter's thread, and the hottest loops wait for `mininterval`.
 */
export class LabelBudget {
  readonly #saved = { frame: MOST_SAVED, painter: MOST_SAVED };
  #lastAt = 0;

  addBar(): void {
    this.#saved.frame = Math.max(this.#saved.frame, FOR_NEW_BAR);
  }

  /** Pays for the best way that the time since the thread's last label allows. */
  spend(now: number): keyof typeof PRICES | undefined {
    const step = Math.abs(now - this.#lastAt);
    this.#lastAt = now;
    if (this.#pay("frame", step)) return "frame";
    return this.#pay("painter", step) ? "painter" : undefined;
  }

  #pay(way: keyof typeof PRICES, step: number): boolean {
    if (step >= PRICES[way]) this.#saved[way] = Math.min(MOST_SAVED, this.#saved[way] + step / PRICES[way]);
    if (this.#saved[way] < 1) return false;
    this.#saved[way]--;
    return true;
  }
}
