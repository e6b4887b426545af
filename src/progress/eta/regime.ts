// The constants here were fitted as auto.ts describes.

import { type Point, paceBetween } from "../history.js";

/** How many times faster than the rest a start must have been. */
const FACTOR = 4;
const PARTS = 4;
/** The rest must have taken this much of the time, or one stall could pass for it. */
const LEAST_SHARE_OF_TIME = 0.15;

/**
 * Drops a fast start that is clearly over, such as the work that a resumed job skips. It is over once every quarter of
 * what followed has been several times slower, which a stall or a pause between bursts never is.
 */
export function sinceFastStart(points: readonly Point[]): Point[] {
  const [first, last] = [points[0], points.at(-1)] as [Point, Point];
  let start = 0;
  let largest = FACTOR;
  for (let cut = 1; cut < points.length - PARTS; cut++) {
    const point = points[cut] as Point;
    if (last.time - point.time < LEAST_SHARE_OF_TIME * last.time) break;
    // Most runs have no fast start, and this spares them the rest.
    if (paceBetween(point, last) < FACTOR * paceBetween(first, point)) continue;
    const edge = (part: number): Point => points[cut + Math.round((part * (points.length - 1 - cut)) / PARTS)] as Point;
    const paces = Array.from({ length: PARTS }, (_, part) => paceBetween(edge(part), edge(part + 1)));
    const [fastest, slowest] = [Math.min(...paces), Math.max(...paces)];
    // Against the spread of the quarters too, so that a steady slowing is not taken for a jump.
    const jump = fastest / paceBetween(first, point) / (slowest / fastest);
    if (jump > largest) start = cut;
    largest = Math.max(largest, jump);
  }
  return points.slice(start);
}
