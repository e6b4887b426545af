// Predicts the time remaining from the shapes of earlier runs: their time against their count. Each forecasts what it
// still needed from today's share on, scaled by today's time over its own so far. The further today's curve has strayed
// from that shape, the more the estimate moves to today's evidence alone.
// The constants were tuned on the recorded jobs in test/data, all but held-out-work.jsonl.
import type { Point } from "../history.js";
import { countOf, isSimilar, type Run, secondsOf, timeAt, timeOfNextMark, usualCount, usualSeconds } from "./run.js";

/** The earlier pace counts as much as this share of a run's worth of today's. */
const PRIOR_SHARE = 0.3;
/** It counts half as much once today is this share of a run ahead or behind, as when one of the two had a busy machine. */
const TELLING_GAP = 0.08;
/** Times that differ by this factor's logarithm are clearly different. */
const SPREAD = 0.2;
/** The weight that a run of unusual length starts with. */
const ODD_WEIGHT = 0.03;
/** At this disagreement, as a share of a run, an earlier run and today's evidence are trusted alike. */
const EVEN_DISAGREEMENT = 0.035;
/** A job of another size has less of the same shape: this much disagreement for each factor of e. */
const SIZE_DISAGREEMENT = 0.03;
/** A pause of today's may be one that came this much later, as a share of the count, in the earlier run. */
const PAUSE_REACH = 0.03;

export interface Today {
  /** The run so far. `done` is the count, `initial` included. */
  points: readonly Point[];
  time: number;
  n: number;
  /** When the count last moved. */
  movedAt: number;
  total: number;
}

interface Forecast {
  seconds: number;
  /** The earlier run's length, for a job of today's size. */
  length: number;
  /** Today's time over the earlier run's, so far. */
  scale: number;
  /** From 0 to 1: how well its shape has matched today's. */
  trust: number;
}

/** `own` is the estimate from today's run alone. */
export function forecast(runs: readonly Run[], today: Today, own: number | null): number | null {
  const forecasts = comparable(runs, today).map((run) => forecastBy(run, today));
  const usual = usualSeconds(forecasts.map(({ length }) => length));
  const weighed = forecasts.map((each) => {
    const isUsual = Math.max(ODD_WEIGHT, likeness(each.length / usual));
    return { ...each, weight: isUsual * Math.max(ODD_WEIGHT ** 2, likeness(each.scale)) * each.trust };
  });
  const weights = weighed.reduce((sum, { weight }) => sum + weight, 0);
  if (!(weights > 0)) return own;
  const mean = (key: "seconds" | "trust"): number =>
    weighed.reduce((sum, each) => sum + each.weight * each[key], 0) / weights;
  return own === null ? mean("seconds") : own + mean("trust") * (mean("seconds") - own);
}

/** The runs of today's size, or else of the usual size. One that was resumed later than today's says too little. */
function comparable(runs: readonly Run[], { points, total }: Today): Run[] {
  const start = (points[0]?.done ?? 0) / total;
  const usable = runs.filter((run) => countOf(run) > 0 && (run[0]?.[1] ?? 0) / countOf(run) <= start + 0.05);
  const ofSize = (count: number): Run[] => usable.filter((run) => isSimilar(countOf(run), count));
  return ofSize(total).length > 0 ? ofSize(total) : ofSize(usualCount(usable));
}

function forecastBy(run: Run, { points, time, n, movedAt, total }: Today): Forecast {
  const size = total / countOf(run);
  const timeFor = (count: number): number => size * timeAt(run, count / size);
  const start = timeFor(points[0]?.done ?? 0);
  const length = size * secondsOf(run) - start;
  const scaleAt = (today: number, earlier: number): number => {
    const prior = (PRIOR_SHARE * length) / (1 + ((today - earlier) / length / TELLING_GAP) ** 2);
    return (today + prior) / (earlier + prior);
  };

  // While the count stands still, the earlier run moves on through its own pause, if it had one there.
  const reached = timeFor(n) - start;
  const pause = size * timeOfNextMark(run, (n + PAUSE_REACH * total) / size) - start - reached;
  const earlier = reached + Math.min(pause, (time - movedAt) / scaleAt(movedAt, reached));
  const scale = scaleAt(time, earlier);
  const seconds = Math.max(0, length - earlier) * scale;

  // The mean distance between the two curves so far, once the earlier one is stretched to end where today's is.
  const stretch = earlier > 0 ? time / earlier : 0;
  let area = 0;
  for (const [index, point] of points.entries()) {
    const span = point.time - (points[index - 1]?.time ?? 0);
    area += span * Math.abs(point.time - stretch * (timeFor(point.done) - start));
  }
  const disagreement = (time > 0 ? area / time / (time + seconds) : 0) + Math.abs(Math.log(size)) * SIZE_DISAGREEMENT;
  return { seconds, length, scale, trust: 1 / (1 + (disagreement / EVEN_DISAGREEMENT) ** 4) };
}

/** 1 for a ratio of 1, and near 0 for one that is clearly not. */
function likeness(ratio: number): number {
  return Math.exp(-((Math.log(ratio) / SPREAD) ** 2));
}
