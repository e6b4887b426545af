import type { TqdmOptions } from "../options/library-options.js";

export const DEFAULT_MININTERVAL = 0.1;
/** With nothing new, frames come just often enough for the clock to tick evenly. */
const IDLE_SECONDS = 0.5;
/** Timers fire a little early or late; without this, every other tick would be skipped. */
const TIMER_SLACK = 0.01;

/** Decides when a bar's next frame is due. */
export class Throttle {
  readonly mininterval: number;
  readonly #maxinterval: number;
  readonly #miniters: number;
  #shownAt = 0;
  #shownCount = 0;
  #isTouched = false;
  #isResting = false;

  constructor({ mininterval, maxinterval, miniters }: TqdmOptions) {
    this.mininterval = mininterval ?? DEFAULT_MININTERVAL;
    this.#maxinterval = maxinterval ?? 10;
    this.#miniters = miniters ?? 0;
  }

  /** The count is read only once the time is right, since this runs inside hot loops. */
  isDue(elapsed: number, count: { value: number }): boolean {
    const waited = elapsed - this.#shownAt;
    if (waited < this.mininterval) return false;
    return this.#isTouched || Math.abs(count.value - this.#shownCount) >= this.#miniters || waited >= this.#maxinterval;
  }

  isDueOnTick(elapsed: number, n: number, isPaused: boolean): boolean {
    const isNew = this.#isTouched || n !== this.#shownCount;
    // With the clock stopped, no interval would ever pass.
    if (isPaused) return isNew;
    const isClockStale = !this.#isResting && elapsed + TIMER_SLACK - this.#shownAt >= IDLE_SECONDS;
    return (isNew || isClockStale) && this.isDue(elapsed + TIMER_SLACK, { value: n });
  }

  shown(elapsed: number, n: number): void {
    this.#shownAt = elapsed;
    this.#shownCount = n;
    this.#isTouched = this.#isResting = false;
  }

  touch(): void {
    this.#isTouched = true;
  }

  /** Stops the frames that only move the clock, until something else changes. */
  rest(): void {
    this.#isResting = true;
  }
}
