import { COLUMNS, COUNT, type Mark, SIZE_KINDS, type Sizes, type Trace } from "../history/trace.js";
import { Follower } from "./follower.js";
import type { Evidence } from "./fuse.js";

/** What it costs an earlier run to be one run older, and to differ in pace by a factor of e, beside its misfit. */
const PENALTY = { age: 0.01, pace: 0.04 };
/** A run whose counters disagree by more than this did other work. */
const WORST_MISFIT = 0.6;
/** Sizes within this share are the same. */
const SAME_SIZE = 0.01;
/** A job that has been idle for this long, where the earlier run wasn't, has no time remaining. */
const STUCK_SECONDS = 3;

export interface RunSoFar {
  /** The run so far, thinned out, and its latest mark. */
  marks: readonly Mark[];
  latest: Mark;
  sizes: Sizes;
  unit: string | undefined;
  idleSeconds: number;
}

/** Follows whichever earlier run today's resembles most. */
export class EarlierTraces {
  readonly #runs: { trace: Trace; scale: number; follower?: Follower }[];

  /** Oldest first. */
  constructor(traces: readonly Trace[]) {
    this.#runs = traces.toReversed().map((trace) => ({ trace, scale: 1 }));
  }

  observe(today: RunSoFar): Evidence | undefined {
    const candidates = this.#runs.flatMap((run, age) => {
      const scale = scaleOf(run.trace.sizes, today.sizes);
      if (!run.follower || Math.abs(scale / run.scale - 1) > SAME_SIZE) {
        run.scale = scale;
        run.follower = followFromStart(run.trace, scale, today);
      }
      const { follower } = run;
      follower.observe(today.latest);
      if (follower.isOutgrown || follower.misfit > WORST_MISFIT) return [];
      return { follower, cost: follower.misfit + PENALTY.age * age + PENALTY.pace * Math.abs(Math.log(follower.pace)) };
    });
    const best = candidates.sort((a, b) => a.cost - b.cost)[0]?.follower;
    if (!best) return undefined;
    const { position, length, pace, heldSeconds, resolution } = best;
    const isStuck = Math.min(heldSeconds, today.idleSeconds) > Math.max(STUCK_SECONDS, 2 * resolution * pace);
    const remaining = isStuck || position >= length ? null : (length - position) * pace;
    return { basis: "earlier runs", fraction: position / length, remaining };
  }
}

/** How many times larger today's job is, where both runs know a size of the same kind. */
function scaleOf(earlier: Sizes, today: Sizes): number {
  const kind = SIZE_KINDS.find((each) => earlier[each] && today[each]);
  return kind ? (today[kind] ?? 1) / (earlier[kind] ?? 1) : 1;
}

function followFromStart(trace: Trace, scale: number, today: RunSoFar): Follower {
  const marks = trace.marks.map((mark) => mark.map((value) => value * scale) as Mark);
  const isUnknown = (column: number): boolean =>
    column === COUNT
      ? trace.unit !== today.unit
      : today.latest.every((value, at) => at === 0 || at === COUNT || value === 0);
  const follower = new Follower(marks, COLUMNS.filter(isUnknown));
  for (const mark of today.marks) if (mark[0] < today.latest[0]) follower.observe(mark);
  return follower;
}
