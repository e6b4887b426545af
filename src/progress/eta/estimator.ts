import type { Point } from "../history.js";

/** Times are seconds since the start, without pauses, and `done` is the count since then. */
export interface Moment {
  time: number;
  done: number;
  left: number;
  /** When the count was last seen to move, which may be later than the last observation. */
  movedAt: number;
}

/** Predicts the time remaining. */
export interface Estimator {
  /** `before` is where the count last moved to before this, which may have been too soon to be observed. */
  observe(time: number, done: number, before: Point): void;
  /** Seconds until `left` more are done, or null while nothing is known. Asking changes no later answer. */
  remaining(moment: Moment): number | null;
}

export const ETA_NAMES = ["auto", "ema", "average", "regression"] as const;
export type EtaName = (typeof ETA_NAMES)[number];
