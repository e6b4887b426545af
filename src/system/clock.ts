import { every } from "./timers.js";

/** Returns seconds from any fixed origin. */
export type Clock = () => number;

/** Unset in a browser. */
const node: NodeJS.Process | undefined = globalThis.process?.versions?.node ? process : undefined;

/** The same in all threads, and on one machine in all processes. */
export function systemClock(): number {
  if (!node) return performance.now() / 1000;
  const time = node.hrtime();
  return time[0] + time[1] / 1e9;
}

/** Unlike node:timers/promises, this costs no start-up time. */
export function sleep(ms: number): Promise<undefined> {
  return new Promise((resolve) => setTimeout(() => resolve(undefined), ms));
}

/** Blocks the thread. */
export function sleepSync(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** A longer gap between two ticks of the running clock means that the process was stopped. */
const LONGEST_GAP_SECONDS = 0.5;

/** Counts from 0, and leaves out the time for which the process was stopped, as by Ctrl-Z. */
export function runningClock(): Clock {
  let [seconds, readAt] = [0, systemClock()];
  const read = (): number => {
    const now = systemClock();
    seconds += Math.min(now - readAt, LONGEST_GAP_SECONDS);
    readAt = now;
    return seconds;
  };
  every(LONGEST_GAP_SECONDS * 500, read);
  return read;
}
