// From all the evidence, the one figure that a command's row shows. No figure is better than a wrong one.
import { NEARLY } from "../progress/snapshot.js";

/**
 * What a figure rests on, the most trusted first. An earlier run covers the whole job, while a descendant's bar and the
 * input may cover only one step of it. An expected time is a guess.
 */
const BASES = ["earlier runs", "inner bar", "input read", "expected"] as const;
type Basis = (typeof BASES)[number];

export interface Evidence {
  basis: Basis;
  /** From 0 to 1. */
  fraction: number;
  /** Seconds. null while the job isn't moving as it should. */
  remaining: number | null;
}

/** A figure that would fall by less than this waits instead. A larger fall is a correction. */
const SMALL_FALL = 0.1;

/** A source that has nothing to say, or has been contradicted, gives undefined. */
export function fuse(evidence: readonly (Evidence | undefined)[], last: Evidence | undefined): Evidence | undefined {
  const best = BASES.map((basis) => evidence.find((each) => each?.basis === basis)).find(Boolean);
  if (!best) return undefined;
  const highest = Math.max(last?.fraction ?? 0, best.fraction);
  const fraction = highest - best.fraction < SMALL_FALL ? highest : best.fraction;
  return { ...best, fraction: Math.min(fraction, NEARLY) };
}
