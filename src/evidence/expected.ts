import type { Evidence } from "./fuse.js";

/** The time that the user expects is contradicted once it has passed. */
export function byExpectedTime(expected: number | undefined, time: number): Evidence | undefined {
  if (!expected || time >= expected) return undefined;
  return { basis: "expected", fraction: time / expected, remaining: expected - time };
}
