export interface Point {
  time: number;
  done: number;
}

const CAPACITY = 256;

/** A bounded sample of a whole run. Old points thin out evenly, and the newest always stays. */
export class History {
  points: Point[];
  readonly #onlyRises: boolean;
  #stride = 1;
  #skipped = 0;

  /** With `onlyRises`, a count that goes down drops the points above it. The time that they took still counts. */
  constructor(start = 0, { onlyRises = true } = {}) {
    this.points = [{ time: 0, done: start }];
    this.#onlyRises = onlyRises;
  }

  add(time: number, done: number): void {
    const { points } = this;
    // One point in each stride is kept. Until then, each new point replaces the last.
    if (this.#skipped > 0 && points.length > 1) points.pop();
    while (this.#onlyRises && (points.at(-1)?.done ?? -Infinity) >= done) points.pop();
    points.push({ time, done });
    this.#skipped = (this.#skipped + 1) % this.#stride;
    if (points.length < CAPACITY / 4 && this.#stride > 1) {
      this.#stride = 1;
      this.#skipped = 0;
    }
    if (points.length <= CAPACITY) return;
    this.points = points.filter((_, index) => index % 2 === 0);
    this.#stride *= 2;
    this.#skipped = 0;
  }
}

/** Seconds for each unit. */
export function paceBetween(from: Point, to: Point): number {
  return (to.time - from.time) / (to.done - from.done);
}
