// Where the constants come from, here and in models.ts, regime.ts and stretches.ts: none follows from theory. They were
// tuned for the least error on simulated traces (test/helpers/traces.mjs) and on the jobs that bench/record-jobs.sh
// records. After changing one, `npm run bench -- eta` shows the effect; docs/eta.md has the method.
import type { Estimator, Moment } from "./estimator.js";
import { autocorrelation, candidateModels, drifting, type Model } from "./models.js";
import { sinceFastStart } from "./regime.js";
import { stretchesOf } from "./stretches.js";
import { type Point, Trail } from "./trail.js";

/** Paces within 1% are alike: no model wins by fitting closer than that. */
const NOISE_FLOOR = 0.01 ** 2;
/** The weight that the recent pace always gets. It costs a little on simulations, and gains on recorded jobs. */
const RECENT_SHARE = 0.15;
/** Multiplies the log likelihoods: 1 would be plain Bayesian weighting, and more prefers the better fit. */
const CONFIDENCE = 1.25;

interface Weighed {
  model: Model;
  weight: number;
}

/** Fits a few models of the pace to the whole run, and weighs their forecasts by how well each explains it. */
export class AutoEstimator implements Estimator {
  readonly #trail = new Trail();
  #observations = 0;
  #fit: { key: string; weighed: Weighed[] } | undefined;

  observe(time: number, done: number, before: Point): void {
    this.#trail.points = extended(this.#trail.points, before);
    this.#trail.add(time, done);
    this.#observations++;
    this.#fit = undefined;
  }

  remaining({ time, done, left, movedAt }: Moment): number | null {
    const points = extended(this.#trail.points, { time: movedAt, done });
    const last = points.at(-1);
    if (!last || points.length < 2) return null;
    const end = done + left;
    const key = `${last.time} ${last.done} ${end}`;
    if (this.#fit?.key !== key) this.#fit = { key, weighed: weigh(points, end) };
    const seconds = combined(
      this.#fit.weighed.map(({ model, weight }) => ({ weight, seconds: model.seconds(done, end) })),
    );

    // Between steps the estimate counts down, but by one usual step at most. A longer silence slows the forecast.
    const usualGap = last.time / Math.max(1, this.#observations);
    const silence = Math.max(0, time - last.time);
    const overdue = Math.max(0, silence - 2 * usualGap);
    return (seconds - Math.min(usualGap, silence, seconds * 0.9)) * (1 + overdue / last.time / 2);
  }
}

/** A sample may fall in the middle of a burst. This moves the last point to the burst's end, so that all of it counts. */
function extended(points: Point[], latest: Point): Point[] {
  const last = points.at(-1);
  if (!last || latest.done <= last.done || latest.time <= last.time) return points;
  return [...points.slice(0, Math.max(1, points.length - 1)), latest];
}

/** The weighted harmonic mean. No forecast counts as under a third of the geometric mean, or a tiny one would dominate. */
function combined(forecasts: { weight: number; seconds: number }[]): number {
  const typical = Math.exp(forecasts.reduce((sum, { weight, seconds }) => sum + weight * Math.log(seconds), 0));
  return 1 / forecasts.reduce((sum, { weight, seconds }) => sum + weight / Math.max(seconds, typical / 3), 0);
}

function weigh(points: readonly Point[], end: number): Weighed[] {
  const stretches = stretchesOf(sinceFastStart(points));
  const models = candidateModels(stretches, end);
  const scores = models.map(({ errors, penalty }) => CONFIDENCE * (evidence(errors) - penalty));
  const best = Math.max(...scores);
  const odds = scores.map((score) => Math.exp(score - best));
  const scale = (1 - RECENT_SHARE) / odds.reduce((a, b) => a + b);
  const weighed = models.map((model, index) => ({ model, weight: (odds[index] ?? 0) * scale }));
  return [...weighed.filter(({ weight }) => weight > 1e-6), { model: drifting(stretches), weight: RECENT_SHARE }];
}

/**
 * The log likelihood of a model's errors, less the part that their autocorrelation explains. In real jobs a slow stretch
 * tends to follow a slow one, and without that correction each such wave would look like a trend.
 */
function evidence(errors: readonly number[]): number {
  const variance = errors.reduce((sum, error) => sum + error * error, 0) / errors.length;
  return (-errors.length / 2) * Math.log(variance * (1 - autocorrelation(errors) ** 2) + NOISE_FLOOR);
}
