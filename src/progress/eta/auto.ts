// Where the constants come from, here and in models.ts, regime.ts and stretches.ts: none follows from theory. They were
// tuned for the least error on simulated traces (test/helpers/traces.mjs) and on the recorded jobs in test/data, all
// but held-out-work.jsonl. After changing one, `npm run bench -- eta` shows the effect.

import { History, type Point, paceBetween } from "../history.js";
import type { Estimator, Moment } from "./estimator.js";
import { candidateModels, drifting, type Model } from "./models.js";
import { sinceFastStart } from "./regime.js";
import { stretchesOf } from "./stretches.js";

/** The weight that the recent pace always gets. It costs a little on simulations, and gains on recorded jobs. */
const RECENT_SHARE = 0.05;
/** Multiplies the log likelihoods: 1 would be plain Bayesian weighting, and more prefers the better fit. */
const CONFIDENCE = 1.3;
/** A model that scores this far below the best would weigh a millionth, and isn't worth a forecast. */
const HOPELESS = 14;

/**
 * Fitting is too much work for every frame. A fit serves for this many seconds or this share of the run, whichever is
 * less, unless the job drifts from its pace by that share of the run.
 */
const REFIT = { seconds: 1, share: 0.25, drift: 0.01 };

/** A run is steady while it stays within this share of its length, or a timer's jitter, of its mean pace. */
const STEADY = { share: 0.003, seconds: 0.04, fewestPoints: 6 };

/** The points to fit, and the pace that led to the last of them. */
interface Basis {
  points: readonly Point[];
  last: Point;
  pace: number;
}

interface Weighed {
  model: Model;
  weight: number;
}

/** Fits a few models of the pace to the whole run, and weighs their forecasts by how well each explains it. */
export class AutoEstimator implements Estimator {
  readonly #history = new History();
  #observations = 0;
  #basis: Basis = { points: [], last: { time: 0, done: 0 }, pace: Number.NaN };
  #fit: { last: Point; end: number; pace: number } | undefined;

  observe(time: number, done: number, before: Point): void {
    extend(this.#history.points, before);
    this.#history.add(time, done);
    this.#observations++;
    const last = { time, done };
    if (!stillHolds(this.#basis, last))
      this.#basis = { points: [...this.#history.points], last, pace: paceBetween(this.#basis.last, last) };
  }

  remaining({ time, done, left, movedAt }: Moment): number | null {
    const { points } = this.#history;
    const moved = { time: movedAt, done };
    const last = isBeyond(moved, points) ? moved : points.at(-1);
    if (!last || (points.length < 2 && last !== moved)) return null;
    const seconds = left * this.#pace(last, done + left);

    // Between steps the estimate counts down, but by one usual step at most. A longer silence slows the forecast.
    const usualGap = last.time / Math.max(1, this.#observations);
    const silence = Math.max(0, time - last.time);
    const overdue = Math.max(0, silence - 2 * usualGap);
    return (seconds - Math.min(usualGap, silence, seconds * 0.9)) * (1 + overdue / last.time / 2);
  }

  /** The mean pace from here to the end. */
  #pace(now: Point, end: number): number {
    const basis = stillHolds(this.#basis, now) ? this.#basis : undefined;
    const last = basis?.last ?? now;
    const fit = this.#fit;
    if (fit?.end === end && fit.last.time === last.time && fit.last.done === last.done) return fit.pace;
    const points = basis?.points ?? extend([...this.#history.points], now);
    const from = Math.min(last.done, now.done);
    this.#fit = { last, end, pace: steadyPace(points) ?? fittedPace(points, from, end) };
    return this.#fit.pace;
  }
}

/** The mean pace of a run that has never strayed from it. Every model would forecast that, so none needs fitting. */
function steadyPace(all: readonly Point[]): number | undefined {
  // The first step includes the program's start.
  const points = all.length > STEADY.fewestPoints ? all.slice(1) : all;
  const [first, last] = [points[0], points.at(-1)] as [Point, Point];
  const pace = paceBetween(first, last);
  const slack = Math.max(STEADY.seconds, STEADY.share * (last.time - first.time));
  const isOnPace = ({ time, done }: Point): boolean =>
    Math.abs(first.time + pace * (done - first.done) - time) <= slack;
  return points.every(isOnPace) ? pace : undefined;
}

function fittedPace(points: readonly Point[], from: number, end: number): number {
  const forecasts = weigh(points, end).map(({ model, weight }) => ({ weight, seconds: model.seconds(from, end) }));
  return combined(forecasts) / (end - from);
}

/** A sample may fall in the middle of a burst. This moves the last point to the burst's end, so that all of it counts. */
function extend(points: Point[], latest: Point): Point[] {
  if (isBeyond(latest, points)) points[Math.max(1, points.length - 1)] = latest;
  return points;
}

function isBeyond({ time, done }: Point, points: readonly Point[]): boolean {
  const last = points.at(-1);
  return last !== undefined && done > last.done && time > last.time;
}

function stillHolds({ last, pace }: Basis, now: Point): boolean {
  if (!(pace > 0) || now.done < last.done || now.time - last.time > Math.min(REFIT.seconds, last.time * REFIT.share))
    return false;
  const expected = last.time + pace * (now.done - last.done);
  return Math.abs(now.time - expected) < now.time * REFIT.drift;
}

/** The weighted harmonic mean. No forecast counts as under a third of the geometric mean, or a tiny one would dominate. */
function combined(forecasts: { weight: number; seconds: number }[]): number {
  const typical = Math.exp(forecasts.reduce((sum, { weight, seconds }) => sum + weight * Math.log(seconds), 0));
  return 1 / forecasts.reduce((sum, { weight, seconds }) => sum + weight / Math.max(seconds, typical / 3), 0);
}

function weigh(points: readonly Point[], end: number): Weighed[] {
  const stretches = stretchesOf(sinceFastStart(points));
  const models = candidateModels(stretches, end);
  const scores = models.map(({ evidence, penalty }) => CONFIDENCE * (evidence - penalty));
  const best = Math.max(...scores);
  const odds = scores.map((score) => (best - score > HOPELESS ? 0 : Math.exp(score - best)));
  const scale = (1 - RECENT_SHARE) / odds.reduce((a, b) => a + b);
  const weighed = models.map((model, index) => ({ model, weight: (odds[index] ?? 0) * scale }));
  return [...weighed.filter(({ weight }) => weight > 0), { model: drifting(stretches), weight: RECENT_SHARE }];
}
