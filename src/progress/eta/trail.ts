const CAPACITY = 256;

export interface Point {
  time: number;
  done: number;
}

/** A bounded sample of a whole run, rising in time and count. Old points thin out evenly, and the newest always stays. */
export class Trail {
  points: Point[] = [{ time: 0, done: 0 }];
  #stride = 1;
  #skipped = 0;

  add(time: number, done: number): void {
    const { points } = this;
    // One point in each stride is kept. Until then, each new point replaces the last.
    if (this.#skipped > 0 && points.length > 1) points.pop();
    // If the count went down, drop the points above it. The time that they took still counts.
    while ((points.at(-1)?.done ?? -Infinity) >= done) points.pop();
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
