// What a command's process tree has used over time. docs/eta.md gives the stored form.
import { type Run, usualCount, usualSeconds } from "../progress/earlier/run.js";
import type { Usage } from "../run/usage.js";

export type Mark = [
  seconds: number,
  count: number,
  cpuSeconds: number,
  bytesRead: number,
  bytesWritten: number,
  reads: number,
  writes: number,
  faults: number,
];
export const [TIME, COUNT, CPU] = [0, 1, 2] as const;
/** All but the time. */
export const COLUMNS = [1, 2, 3, 4, 5, 6, 7];

/** Where a job's size may be known from, the best first. */
export const SIZE_KINDS = ["total", "innerBar", "input"] as const;
export type Sizes = Partial<Record<(typeof SIZE_KINDS)[number], number>>;

/** A finished run. It starts at time 0, and no column ever falls. */
export interface Trace {
  /** That of the count. undefined if nothing was counted. */
  unit?: string | undefined;
  sizes: Sizes;
  marks: Mark[];
}

const MOST_MARKS = 120;
const MOST_TRACES = 6;
/** Runs whose final counters are within this factor did the same work. */
const SIMILAR = 1.5;
const START: Mark = [0, 0, 0, 0, 0, 0, 0, 0];

export function markOf(time: number, usage: Usage, count: number): Mark {
  return [time, count, usage.cpuSeconds, usage.bytesRead, usage.bytesWritten, usage.reads, usage.writes, usage.faults];
}

/** The column's value at a time, between two marks if need be. */
export function valueAt(marks: readonly Mark[], column: number, time: number): number {
  const index = marks.findIndex((mark) => mark[TIME] >= time);
  const [before, after] = [marks[index - 1], marks.at(index)];
  if (!before || !after) return after?.[column] ?? 0;
  const share = (time - before[TIME]) / (after[TIME] - before[TIME]);
  return (before[column] ?? 0) + share * ((after[column] ?? 0) - (before[column] ?? 0));
}

/** Keeps a bounded number of marks, spread evenly over the run. */
export class TraceRecorder {
  marks: Mark[] = [START];
  #latest = START;
  #spacing = 0;

  /** Returns the mark as it is recorded: a count that falls, as at a new phase, stays where it was. */
  add(mark: Mark): Mark {
    const latest = mark.map((value, column) => Math.max(value, this.#latest[column] ?? 0)) as Mark;
    this.#latest = latest;
    if (latest[TIME] - (this.marks.at(-1) as Mark)[TIME] > this.#spacing) this.marks.push(latest);
    if (this.marks.length >= MOST_MARKS) {
      this.marks = this.marks.filter((_, index) => index % 2 === 0);
      this.#spacing = latest[TIME] / this.marks.length;
    }
    return latest;
  }

  /** The tree has gone before its last counters could be read, so they are taken to have gone on as they were going. */
  finish(time: number, count: number): Mark[] {
    const latest = this.#latest;
    const unseen = Math.max(0, time - latest[TIME]);
    const rise = (column: number): number => (latest[column] ?? 0) - valueAt(this.marks, column, latest[TIME] - unseen);
    const last = latest.map((value, column) => value + Math.max(0, rise(column))) as Mark;
    last[TIME] = latest[TIME] + unseen;
    last[COUNT] = Math.max(count, latest[COUNT]);
    const rounded = (value: number): number => Number(value.toPrecision(6));
    return [...this.marks.filter((mark) => mark[TIME] < last[TIME]), last].map((mark) => mark.map(rounded) as Mark);
  }
}

/** How long the job usually takes, and what it usually counts in this unit. */
export function usualOf(
  traces: readonly Trace[],
  unit?: string,
): { seconds: number | undefined; count: number | undefined } {
  const asRun = ({ marks }: Trace): Run => marks.map(([time, count]) => [time, count]);
  const seconds = usualSeconds(traces.map(({ marks }) => marks.at(-1)?.[TIME] ?? 0));
  const counted = traces.filter((trace) => unit !== undefined && trace.unit === unit).map(asRun);
  return { seconds: seconds || undefined, count: usualCount(counted) || undefined };
}

/** When there are too many, a run that a later one repeats goes first, so that quick runs never push a full one out. */
export function withTrace(traces: readonly Trace[], trace: Trace): Trace[] {
  const all = [...traces, trace];
  if (all.length <= MOST_TRACES) return all;
  const repeated = all.findIndex((each, at) => all.slice(at + 1).some((later) => isSimilar(each, later)));
  return all.filter((_, at) => at !== Math.max(0, repeated)).slice(-MOST_TRACES);
}

function isSimilar({ marks: first }: Trace, { marks: second }: Trace): boolean {
  const isClose = (column: number): boolean => {
    const [one = 0, other = 0] = [first.at(-1)?.[column], second.at(-1)?.[column]];
    return one <= other * SIMILAR && other <= one * SIMILAR;
  };
  return isClose(TIME) && COLUMNS.filter(isClose).length > COLUMNS.length / 2;
}

/** undefined for anything that isn't a trace. A damaged one costs only itself. */
export function decodeTrace(parsed: unknown): Trace | undefined {
  const { unit, sizes, marks } = Object(parsed);
  const isMark = (mark: unknown, at: number): boolean =>
    Array.isArray(mark) &&
    mark.length === START.length &&
    mark.every((value, column) => Number.isFinite(value) && value >= (marks[at - 1]?.[column] ?? 0) && value < 1e30);
  if (!Array.isArray(marks) || !marks.every(isMark) || marks[0]?.[TIME] !== 0 || !(marks.at(-1)[TIME] > 1e-3))
    return undefined;
  const known = SIZE_KINDS.filter((kind) => Number.isFinite(sizes?.[kind]) && sizes[kind] > 1e-9 && sizes[kind] < 1e30);
  return {
    unit: typeof unit === "string" ? unit : undefined,
    sizes: Object.fromEntries(known.map((kind) => [kind, sizes[kind]])),
    marks,
  };
}
