import type { Point } from "../history.js";

const STRETCHES = 20;
/** Stretches are equal mostly in count. Time has a share, so that a crawl after a burst soon has stretches of its own. */
const TIME_SHARE = 0.125;

/** A part of the run. `at` is the count at its middle, and pace is seconds for each unit. */
export interface Stretch {
  at: number;
  count: number;
  seconds: number;
  logPace: number;
}

/** Cuts at least two points into about twenty stretches, oldest first. */
export function stretchesOf(points: readonly Point[]): Stretch[] {
  const [first, last] = [points[0], points.at(-1)] as [Point, Point];
  const perSecond = (STRETCHES * TIME_SHARE) / (last.time - first.time);
  const perUnit = (STRETCHES * (1 - TIME_SHARE)) / (last.done - first.done);
  const length = (from: Point, to: Point): number =>
    (to.time - from.time) * perSecond + (to.done - from.done) * perUnit;
  const stretches: Stretch[] = [];
  let end = last;
  for (let index = points.length - 2; index >= 0; index--) {
    const start = points[index] as Point;
    if (index > 0 && (length(start, end) < 1 || length(first, start) < 0.5)) continue;
    const [seconds, count] = [end.time - start.time, end.done - start.done];
    stretches.push({ at: start.done + count / 2, count, seconds, logPace: Math.log(seconds / count) });
    end = start;
  }
  return stretches.reverse();
}
