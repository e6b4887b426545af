import { descriptorTargets, timesSlept } from "../system/proc.js";
import type { Member } from "./tree.js";

/** No counter of a process shows what it moves by `send` and `recv`, but it wakes up for each piece. */
export class SocketWakes {
  /** How often the members that hold a socket have been seen to wake. */
  count = 0;
  #last = new Map<number, number>();

  sample(members: readonly Member[]): void {
    const last = this.#last;
    this.#last = new Map(members.map(({ pid, stat }) => [pid, timesSlept(pid, stat?.threads)]));
    for (const [pid, times] of this.#last) {
      const wakes = times - (last.get(pid) ?? times);
      if (wakes > 0 && descriptorTargets(pid).some((target) => target.startsWith("socket:"))) this.count += wakes;
    }
  }

  /** Sampling pauses while the job is plainly active. */
  pause(): void {
    this.#last.clear();
  }
}
