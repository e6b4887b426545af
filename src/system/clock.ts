/** Returns seconds from any fixed origin. */
export type Clock = () => number;

const neverNotified = new Int32Array(new SharedArrayBuffer(4));

/** The same in all threads, and on one machine in all processes. */
export function systemClock(): number {
  const time = process.hrtime();
  return time[0] + time[1] / 1e9;
}

/** Unlike node:timers/promises, this costs no start-up time. */
export function sleep(ms: number): Promise<undefined> {
  return new Promise((resolve) => setTimeout(() => resolve(undefined), ms));
}

/** Blocks the thread. */
export function sleepSync(ms: number): void {
  Atomics.wait(neverNotified, 0, 0, ms);
}
