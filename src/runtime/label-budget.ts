import { systemClock } from "../system/clock.js";

/** Steps that take this long each pay for one extra frame. */
const SECONDS_A_FRAME = 0.005;
const MOST_FRAMES = 50;
/** Enough for a description and a postfix. */
const FRAMES_FOR_NEW_BAR = 2;

/** The share of the program's time that may go to passing labels to the painter, and how much of it can be saved up. */
const SHARE_OF_TIME = 0.1;
const MOST_SECONDS = 0.01;
/** So that starting the painter, or a pause of the whole thread, doesn't use up the time for the labels that follow. */
const LONGEST_CHARGE_SECONDS = 0.001;

/**
 * A new label has to be drawn at once, since the step that follows it may block. Slow steps earn the frames for that.
 * Quick steps soon run out of them, and earn only the time to pass their labels to another thread. The hottest loops
 * run out of that too, and go back to `mininterval`.
 */
export class LabelBudget {
  #frames = MOST_FRAMES;
  #seconds = MOST_SECONDS;
  #earnedAt = 0;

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

  /** Runs the action if there is time for it, and returns whether it did. */
  spend(action: () => void): boolean {
    const now = systemClock();
    this.#seconds = Math.min(MOST_SECONDS, this.#seconds + Math.abs(now - this.#earnedAt) * SHARE_OF_TIME);
    this.#earnedAt = now;
    if (this.#seconds <= 0) return false;
    action();
    this.#seconds -= Math.min(systemClock() - now, LONGEST_CHARGE_SECONDS);
    return true;
  }
}
