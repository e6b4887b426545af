// What a process tree has used so far. A parent's counters take in those of each child that it waits for.
import { processStat } from "../system/proc.js";
import type { Member } from "./tree.js";

const COUNTERS = ["bytesRead", "bytesWritten", "reads", "writes", "faults", "cpuSeconds", "diskBytes"] as const;
export type Usage = Record<(typeof COUNTERS)[number], number>;

export function noUsage(): Usage {
  return { bytesRead: 0, bytesWritten: 0, reads: 0, writes: 0, faults: 0, cpuSeconds: 0, diskBytes: 0 };
}

/** `isHidden`: there is no /proc, or a member is another user's, so the sums lack something. */
export function usageOf(members: readonly Member[]): { usage: Usage; isHidden: boolean } {
  const usage = noUsage();
  let isHidden = false;
  for (const { pid, stat, io } of members) {
    usage.faults += stat?.faults ?? 0;
    usage.cpuSeconds += stat?.cpuSeconds ?? 0;
    if (!io) {
      isHidden ||= !stat || isHiddenProcess(pid);
      continue;
    }
    usage.bytesRead += io.bytesRead;
    usage.bytesWritten += io.bytesWritten;
    usage.reads += io.reads;
    usage.writes += io.writes;
    usage.diskBytes += io.diskBytes;
  }
  return { usage, isHidden };
}

/** A process that is on its way out has no counters to show either. */
function isHiddenProcess(pid: number): boolean {
  return processStat(pid)?.hasMemory === true;
}

/** Makes sums that never fall out of sums that do. */
export class RisingUsage {
  readonly usage = noUsage();
  /** What members have taken with them, such as orphans that have ended. */
  readonly #lost = noUsage();
  readonly #wasLower = new Set<keyof Usage>();

  /** A child that is waited for during a sample is missed in that one, so only a fall that lasts counts as a loss. */
  add(sample: Usage): void {
    for (const counter of COUNTERS) {
      const shortfall = this.usage[counter] - (sample[counter] + this.#lost[counter]);
      if (shortfall <= 0) this.usage[counter] -= shortfall;
      else if (this.#wasLower.has(counter)) this.#lost[counter] += shortfall;
      if (shortfall > 0 && !this.#wasLower.has(counter)) this.#wasLower.add(counter);
      else this.#wasLower.delete(counter);
    }
  }
}
