// A group is the bars of one thread of one process. Its number is made from both ids.
import { processStat } from "../../system/proc.js";

const MOST_THREADS = 2 ** 20;

export function groupOf({ pid, threadId }: { pid: number; threadId: number }): number {
  return pid * MOST_THREADS + threadId;
}

export function pidOfGroup(group: number): number {
  return Math.floor(group / MOST_THREADS);
}

/** When its process started, in the system's ticks. Infinity if that can't be seen, as without /proc. */
export function startOfGroup(group: number): number {
  return Number(processStat(pidOfGroup(group))?.startTime ?? Infinity);
}
