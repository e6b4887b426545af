/** `[seconds, count]`. */
export type Mark = readonly [time: number, n: number];

/** A finished run, from its start to its end. Neither time nor count ever falls. */
export type Run = readonly Mark[];

/** A run this much larger or smaller than the usual one did another job, or died early. */
const SIMILAR = 1.3;
/** A count this close to the expected one is no odd one. */
const STEADY = 0.05;

export const secondsOf = (run: Run): number => run.at(-1)?.[0] ?? 0;
export const countOf = (run: Run): number => run.at(-1)?.[1] ?? 0;

/** When the run first reached this count. */
export function timeAt(run: Run, n: number): number {
  const index = run.findIndex(([, reached]) => reached >= n);
  const [before, after] = [run[index - 1], run[index]];
  if (!before || !after) return index === 0 ? 0 : secondsOf(run);
  return before[0] + ((after[0] - before[0]) * (n - before[1])) / (after[1] - before[1]);
}

/** When the run was first seen past this count. Data comes in blocks, so that may be the end of a long silence. */
export function timeOfNextMark(run: Run, n: number): number {
  return run.find(([, reached]) => reached > n)?.[0] ?? secondsOf(run);
}

export function isSimilar(first: number, second: number): boolean {
  return first <= second * SIMILAR && second <= first * SIMILAR;
}

/**
 * The latest count, if it repeats the one before or goes on as they grew. Otherwise it may be an odd one, and the median
 * of the last three serves. Between two, a run that died is the smaller.
 */
export function usualCount(runs: readonly Run[]): number {
  const counts = runs.slice(-3).map(countOf);
  const [latest = 0, second = 0, third = 0] = counts.toReversed();
  const isExpected = [second, (second * second) / third].some((expected) => Math.abs(latest / expected - 1) <= STEADY);
  return isExpected ? latest : (counts.toSorted((a, b) => a - b)[counts.length >> 1] ?? 0);
}

/** The median. Between two, a run on a busy machine is the longer. */
export function usualSeconds(lengths: readonly number[]): number {
  return lengths.toSorted((a, b) => a - b)[(lengths.length - 1) >> 1] ?? 0;
}
