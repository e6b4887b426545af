/** This many lines in this time are a flood. */
const LEAST_LINES = 8;
export const FLOOD_SECONDS = 0.01;
/** How long the bars then stay away. */
export const CLEAR_SECONDS = 0.06;

/** Notices a program that prints so quickly that a turn among peers, at ten times a write's cost, would slow it down. */
export class FloodGauge {
  #lines = 0;
  #since = 0;

  /** Counts a line, and returns whether it is part of a flood. */
  count(now: number): boolean {
    if (now - this.#since > FLOOD_SECONDS) {
      this.#lines = 0;
      this.#since = now;
    }
    this.#lines++;
    return this.#lines >= LEAST_LINES;
  }
}
