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
    // The newest point only holds the place until a whole stride has passed.
    if (this.#skipped > 0 && points.length > 1) points.pop();
    // Work that was taken back leaves only the time that it cost.
    while ((points.at(-1)?.done ?? -Infinity) >= done) points.pop();
    points.push({ time, done });
    this.#skipped = (this.#skipped + 1) % this.#stride;
    if (points.length < CAPACITY / 4 && this.#stride > 1) [this.#stride, this.#skipped] = [1, 0];
    if (points.length <= CAPACITY) return;
    this.points = points.filter((_, index) => index % 2 === 0);
    this.#stride *= 2;
    this.#skipped = 0;
  }
}
