// Ways in which the pace may depend on the count, each fitted to the run so far. auto.ts says where the constants come from.
import { evidenceOf, likelihood, spreadAround, spreadOf } from "./evidence.js";
import type { Stretch } from "./stretches.js";

export interface Model {
  /** How well it explains each stretch's log pace, as a log likelihood. */
  evidence: number;
  /** Taken from its log likelihood, so that it must fit this much better than a steady pace to weigh as much. */
  penalty: number;
  seconds(from: number, to: number): number;
}

type Curve = (done: number) => number;

/** With fewer stretches, any curve fits. */
const FEWEST = 5;
const SHORTEST_PHASE = 3;
/**
 * A trend's penalty grows by 1 when it predicts a change of `usualChange` in log pace by the end. Its forecast stops at
 * `limit` times the present pace.
 */
const SLOWING = { penalty: 3.1, usualChange: 1.2, limit: 20 };
const SPEEDING = { penalty: 2.1, usualChange: 1.6, limit: 1 / 5 };
const CHANGE_PENALTY = 5.5;
/**
 * `gain` is how far the level moves towards each stretch. The share of its history that it keeps goes from `longMemory`
 * down to `shortMemory` as the autocorrelation rises to `fullCorrelation`.
 */
const DRIFT = { penalty: -1.25, gain: 0.75, shortMemory: 0.3, longMemory: 0.95, fullCorrelation: 0.4 };
const INTEGRATION_STEPS = 12;

/** `end` is the count at which the job will be done. */
export function candidateModels(stretches: Stretch[], end: number): Model[] {
  const logs = stretches.map(({ logPace }) => logPace);
  const steady = { evidence: evidenceOf(logs), penalty: 0, seconds: atPace(paceOf(stretches)) };
  if (stretches.length < FEWEST) return [steady];
  const trends = [linear(stretches), exponential(stretches)].map((curve) => trend(stretches, curve, end));
  // One steady pace gave way to another, at any of the stretches. What came before is then no guide.
  const changes = Array.from({ length: stretches.length - SHORTEST_PHASE }, (_, before) => ({
    evidence: evidenceOf(logs, before + 1),
    penalty: CHANGE_PENALTY - (before === 0 ? 1 : 0),
    seconds: atPace(paceOf(stretches, before + 1)),
  }));
  return [steady, ...trends, ...changes, drifting(stretches)];
}

/** The pace is a random walk, so the latest stretches predict it best. */
export function drifting(stretches: Stretch[]): Model {
  // Where one stretch says nothing of the next, as in bursty work, a short memory would only chase noise.
  const correlation = Math.min(
    1,
    spreadOf(stretches.map(({ logPace }) => logPace)).correlation / DRIFT.fullCorrelation,
  );
  const kept = DRIFT.longMemory - correlation * (DRIFT.longMemory - DRIFT.shortMemory);
  let seconds = 0;
  let count = 0;
  let level = stretches[0]?.logPace ?? 0;
  const errors = stretches.map((stretch) => {
    seconds = seconds * kept + stretch.seconds;
    count = count * kept + stretch.count;
    const error = stretch.logPace - level;
    level += error * DRIFT.gain;
    return error;
  });
  return {
    evidence: likelihood(spreadAround(errors, 0, 0, 0)),
    penalty: DRIFT.penalty,
    seconds: atPace(seconds / count),
  };
}

/** Each step takes a fixed amount more, or less, than the last. */
function linear(stretches: Stretch[]): Curve {
  const least = paceOf(stretches) / 50;
  const pace = ({ seconds, count }: Stretch): number => seconds / count;
  const rough = fitLine(stretches, pace, ({ count }) => count);
  // Slow stretches vary more, so a second pass gives them less weight.
  const line = fitLine(stretches, pace, ({ at, count }) => count / Math.max(least, rough(at)) ** 2);
  return (done) => Math.max(least, line(done));
}

/** Each step takes a fixed share more, or less, than the last. */
function exponential(stretches: Stretch[]): Curve {
  const line = fitLine(
    stretches,
    ({ logPace }) => logPace,
    () => 1,
  );
  return (done) => Math.exp(line(done));
}

/** Takes the shape of the pace from `curve`, and its level from the time that the run has really taken. */
function trend(stretches: Stretch[], curve: Curve, end: number): Model {
  let [taken, modelled] = [0, 0];
  for (const { seconds, at, count } of stretches) {
    taken += seconds;
    modelled += curve(at) * count;
  }
  const level = taken / modelled;
  const latest = curve(stretches.at(-1)?.at ?? 0);
  const change = Math.log(curve(end) / latest);
  const { penalty, usualChange, limit } = change > 0 ? SLOWING : SPEEDING;
  const bounded = change > 0 ? Math.min : Math.max;
  return {
    evidence: evidenceOf(stretches.map(({ at, logPace }) => logPace - Math.log(curve(at)))),
    penalty: penalty + (change / usualChange) ** 2,
    seconds(from, to) {
      const step = (to - from) / INTEGRATION_STEPS;
      let pace = 0;
      for (let index = 0.5; index < INTEGRATION_STEPS; index++)
        pace += bounded(curve(from + index * step), latest * limit);
      return level * pace * step;
    },
  };
}

function fitLine(
  stretches: Stretch[],
  value: (stretch: Stretch) => number,
  weight: (stretch: Stretch) => number,
): Curve {
  // From the first stretch, since the squares of large counts would lose their differences.
  const origin = stretches[0]?.at ?? 0;
  const sums = { weight: 0, x: 0, y: 0, xx: 0, xy: 0 };
  for (const stretch of stretches) {
    const each = weight(stretch);
    const offset = stretch.at - origin;
    sums.weight += each;
    sums.x += each * offset;
    sums.y += each * value(stretch);
    sums.xx += each * offset * offset;
    sums.xy += each * offset * value(stretch);
  }
  const x = origin + sums.x / sums.weight;
  const y = sums.y / sums.weight;
  const slope = (sums.xy - sums.x * y) / (sums.xx - (sums.x * sums.x) / sums.weight);
  return (done) => y + slope * (done - x);
}

function atPace(pace: number): Model["seconds"] {
  return (from, to) => pace * (to - from);
}

function paceOf(stretches: Stretch[], from = 0): number {
  let seconds = 0;
  let count = 0;
  for (let index = from; index < stretches.length; index++) {
    const stretch = stretches[index] as Stretch;
    seconds += stretch.seconds;
    count += stretch.count;
  }
  return seconds / count;
}
