/** Steps that take this long each pay for one extra frame. */
const SECONDS_A_FRAME = 0.005;
const MOST_FRAMES = 50;
/** Enough for a description and a postfix. */
const FRAMES_FOR_NEW_BAR = 2;

/**
 * A new label has to be drawn at once, since the step that follows it may block. Slow steps earn the frames for that,
 * and a hot loop soon runs out of them and goes back to `mininterval`.
 */
export class LabelBudget {
  #frames = MOST_FRAMES;

  addBar(): void {
    this.#frames = Math.max(this.#frames, FRAMES_FOR_NEW_BAR);
  }

  /** One of this many open bars took a step of this length. */
  addStep(seconds: number, bars: number): void {
    if (seconds >= SECONDS_A_FRAME)
      this.#frames = Math.min(MOST_FRAMES, this.#frames + seconds / SECONDS_A_FRAME / bars);
  }

  takeFrame(): boolean {
    if (this.#frames < 1) return false;
    this.#frames--;
    return true;
  }
}
