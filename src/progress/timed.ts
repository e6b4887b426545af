import { NEARLY, type Snapshot } from "./snapshot.js";

/** Work that reports nothing, shown by the time it has taken. It is complete only once it is done. */
export function timed(snapshot: Snapshot): Snapshot {
  const { total: expected, elapsed, status } = snapshot;
  if (!expected) return snapshot;
  if (status === "done") return { ...snapshot, n: expected, remaining: 0 };
  return {
    ...snapshot,
    n: Math.min(elapsed, expected * NEARLY),
    remaining: elapsed < expected ? expected - elapsed : null,
  };
}
