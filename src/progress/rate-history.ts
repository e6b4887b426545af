const WINDOW_SECONDS = 1;
const KEPT = 10;

/** The rate in each second: the latest few, and the extremes of them all. */
export class RateHistory {
  readonly recent: number[] = [];
  min = Infinity;
  max = -Infinity;
  #time = 0;
  #n: number;

  constructor(initial: number) {
    this.#n = initial;
  }

  observe(elapsed: number, n: number): void {
    if (elapsed - this.#time < WINDOW_SECONDS) return;
    const rate = (n - this.#n) / (elapsed - this.#time);
    this.#time = elapsed;
    this.#n = n;
    this.min = Math.min(this.min, rate);
    this.max = Math.max(this.max, rate);
    this.recent.push(rate);
    if (this.recent.length > KEPT) this.recent.shift();
  }
}
