// Predicts the time remaining from the shapes of earlier runs: their time against their count.
//
// An earlier run forecasts the time that it still needed from today's share on, scaled by today's pace. The estimate from
// today's run alone may then move that forecast, but only by the factor by which the two paces differ.
//
// The constants were tuned on the recorded jobs in test/data, all but held-out-work.jsonl.
import { countOf, isSimilar, type Run, secondsOf, timeAt, timeOfNextMark, usualCount, usualSeconds } from "./run.js";

/** The earlier pace counts as much as this share of a run's worth of today's. */
const PRIOR_SHARE = 0.45;
/** It counts half as much once today is this share of a run ahead or behind, as when one of the two had a busy machine. */
const TELLING_GAP = 0.08;
/** Times that differ by this factor's logarithm are clearly different. */
const SPREAD = 0.2;
/** The weight that a run of unusual length starts with. */
const ODD_WEIGHT = 0.03;
/** A pause of today's may be one that came this much later, as a share of the count, in the earlier run. */
const PAUSE_REACH = 0.1;

export interface Today {
  /** The count at which the run began. */
  initial: number;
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
}

/** `own` is the estimate from today's run alone. */
export function forecast(runs: readonly Run[], today: Today, own: number | null): number | null {
  const forecasts = comparable(runs, today).map((run) => forecastBy(run, today));
  const usual = usualSeconds(forecasts.map(({ length }) => length));
  const weighed = forecasts.map((each) => {
    const isUsual = Math.max(ODD_WEIGHT, likeness(each.length / usual));
    return { ...each, weight: isUsual * Math.max(ODD_WEIGHT ** 2, likeness(each.scale)) };
  });
  const weights = weighed.reduce((sum, { weight }) => sum + weight, 0);
  if (!(weights > 0)) return own;
  const mean = (key: "seconds" | "scale"): number =>
    weighed.reduce((sum, each) => sum + each.weight * each[key], 0) / weights;
  const seconds = mean("seconds");
  const leeway = Math.max(mean("scale"), 1 / mean("scale"));
  return Math.min(seconds * leeway, Math.max(seconds / leeway, own ?? seconds));
}

/** The runs of today's size, or else of the usual size. One that was resumed later than today's says too little. */
function comparable(runs: readonly Run[], { initial, total }: Today): Run[] {
  const start = initial / total;
  const usable = runs.filter((run) => countOf(run) > 0 && (run[0]?.[1] ?? 0) / countOf(run) <= start + 0.05);
  const ofSize = (count: number): Run[] => usable.filter((run) => isSimilar(countOf(run), count));
  return ofSize(total).length > 0 ? ofSize(total) : ofSize(usualCount(usable));
}

function forecastBy(run: Run, { initial, time, n, movedAt, total }: Today): Forecast {
  const size = total / countOf(run);
  const timeFor = (count: number): number => size * timeAt(run, count / size);
  const start = timeFor(initial);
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
  return { seconds: Math.max(0, length - earlier) * scale, length, scale };
}

/** 1 for a ratio of 1, and near 0 for one that is clearly not. */
function likeness(ratio: number): number {
  return Math.exp(-((Math.log(ratio) / SPREAD) ** 2));
}
