import type { Snapshot } from "../progress/snapshot.js";

/** The status in words. A job that is done without reaching its total says how far it got. */
export function endingOf({ status, n, total }: Snapshot): string {
  if (status !== "done" || !total || n >= total) return status;
  return `ended short, at ${Math.max(0, Math.floor((100 * n) / total))}%`;
}

/** The ending that speaks for several bars: the worst. */
export function worstEnding(snapshots: readonly Snapshot[]): string {
  const endings = snapshots.map(endingOf);
  const worst = ["failed", "cancelled"].find((ending) => endings.includes(ending));
  return worst ?? endings.find((ending) => ending !== "done") ?? "done";
}
