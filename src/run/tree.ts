// Some processes and all their descendants.

import { attempt } from "../system/attempt.js";
import { isAlive } from "../system/private-folder.js";
import {
  allProcesses,
  childrenOf,
  hasChildLists,
  hasVariable,
  type ProcessIo,
  type ProcessStat,
  processIo,
  processStat,
} from "../system/proc.js";
import { spawnSync } from "../system/spawn.js";

export interface Member {
  pid: number;
  /** undefined without /proc. */
  stat?: ProcessStat;
  /** undefined also for another user's process. */
  io?: ProcessIo | undefined;
}

export class ProcessTree {
  /** Those that have been seen, with their start times. An orphan stays a member. */
  readonly #known = new Map<number, string | undefined>();
  readonly #marker: string | undefined;
  readonly #startedAt: number;

  /** `marker` is a `NAME=value` that the descendants, and only they, have in their environment. */
  constructor(roots: readonly number[], marker?: string) {
    for (const pid of roots) this.#known.set(pid, processStat(pid)?.startTime);
    this.#marker = marker;
    this.#startedAt = Number(processStat("self")?.startTime);
  }

  /** Parents come before their children. Those that have exited are members until they are waited for. */
  members(): Member[] {
    return hasChildLists() ? this.#membersFromProc() : this.#membersFromPs();
  }

  /** Looks among all processes for those that lost their parent before they were seen. */
  adoptOrphans(): void {
    if (this.#marker === undefined) return;
    for (const pid of allProcesses()) {
      const startTime = this.#known.has(pid) ? undefined : processStat(pid)?.startTime;
      if (Number(startTime) >= this.#startedAt && hasVariable(pid, this.#marker)) this.#known.set(pid, startTime);
    }
  }

  isAlive(): boolean {
    return this.members().some(({ pid }) => isAlive(pid));
  }

  signal(signal: "SIGTERM" | "SIGKILL"): void {
    this.adoptOrphans();
    for (const { pid } of this.members()) {
      if (process.platform === "win32") run("taskkill", ["/t", "/f", "/pid", String(pid)]);
      // A stopped process would never handle the signal.
      attempt(() => process.kill(pid, signal) && process.kill(pid, "SIGCONT"));
    }
  }

  #membersFromProc(): Member[] {
    const members: Member[] = [];
    // The loop also visits what it adds.
    for (const [pid, startTime] of this.#known) {
      const stat = processStat(pid);
      if (!stat || (startTime !== undefined && stat.startTime !== startTime)) {
        this.#known.delete(pid);
        continue;
      }
      this.#known.set(pid, stat.startTime);
      members.push({ pid, stat, io: processIo(pid) });
      for (const child of childrenOf(pid, stat.threads)) if (!this.#known.has(child)) this.#known.set(child, undefined);
    }
    return members;
  }

  #membersFromPs(): Member[] {
    const listing = process.platform === "win32" ? "" : run("ps", ["-A", "-o", "pid=", "-o", "ppid="]);
    const pairs = Array.from(
      listing.matchAll(/(\d+) +(\d+)/g),
      ([, pid, parent]) => [Number(pid), Number(parent)] as const,
    );
    for (const pid of this.#known.keys()) {
      if (!isAlive(pid)) this.#known.delete(pid);
      else for (const [child, parent] of pairs) if (parent === pid) this.#known.set(child, undefined);
    }
    return Array.from(this.#known.keys(), (pid) => ({ pid }));
  }
}

function run(file: string, args: string[]): string {
  return spawnSync(file, args, { encoding: "latin1", stdio: ["ignore", "pipe", "ignore"] }).stdout ?? "";
}
