import { History } from "../history.js";
import type { Estimator, Moment } from "./estimator.js";

/** The parabola is believed only while it keeps the pace within this factor of the run's mean. */
const LARGEST_CHANGE = 10;

/** Fits elapsed time to the count with a parabola, which suits steps that grow or shrink steadily. */
export class RegressionEstimator implements Estimator {
  readonly #history = new History();

  observe(time: number, done: number): void {
    this.#history.add(time, done);
  }

  remaining({ time, done, left }: Moment): number | null {
    const { points } = this.#history;
    if (points.length < 4 || done <= 0) return null;
    // Least squares in a basis of orthogonal polynomials needs no matrix: 1, x, and x² less its share of those.
    const mean = (of: (x: number, time: number) => number): number =>
      points.reduce((sum, point) => sum + of(point.done / done, point.time), 0) / points.length;
    const centre = mean((x) => x);
    const spread = mean((x) => (x - centre) ** 2);
    const skew = mean((x) => (x - centre) ** 3) / spread;
    const bend = (x: number): number => (x - centre) ** 2 - skew * (x - centre) - spread;
    const slope = mean((x, t) => (x - centre) * t) / spread;
    const curve = mean((x, t) => bend(x) * t) / mean((x) => bend(x) ** 2);
    const end = 1 + left / done;
    const seconds = slope * (end - 1) + curve * (bend(end) - bend(1));
    const plain = (left * time) / done;
    return Math.min(Math.max(seconds, plain / LARGEST_CHANGE), plain * LARGEST_CHANGE);
  }
}
