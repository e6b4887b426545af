/** A gap of this many usual intervals is still normal; past it, the job has stalled. */
const STALL_INTERVALS = 2;

/** The moving average of the steps over the moving average of their durations. */
export class SmoothedRate {
  readonly #smoothing: number;
  #steps = 0;
  #seconds = 0;
  #weight = 0;
  #lastTime = 0;
  #lastDone = 0;

  constructor(smoothing: number) {
    this.#smoothing = smoothing;
  }

  /** Record that `done` units were complete after `time` seconds. */
  observe(time: number, done: number): void {
    const fresh = this.#smoothing;
    const kept = 1 - fresh;
    this.#steps = fresh * (done - this.#lastDone) + kept * this.#steps;
    this.#seconds = fresh * (time - this.#lastTime) + kept * this.#seconds;
    this.#weight = fresh + kept * this.#weight;
    this.#lastTime = time;
    this.#lastDone = done;
  }

  /** The rate at the last observation; the run's mean until there is one. */
  settled(time: number, done: number): number | null {
    if (this.#seconds > 0) return this.#steps / this.#seconds;
    return time > 0 && done !== 0 ? done / time : null;
  }

  /** Like `settled`, but falling once the next observation is overdue. */
  current(time: number, done: number): number | null {
    const overdue = time - this.#lastTime - (STALL_INTERVALS * this.#seconds) / this.#weight;
    if (!(overdue > 0)) return this.settled(time, done);
    const fresh = this.#smoothing;
    return (this.#steps + fresh * (done - this.#lastDone)) / (this.#seconds + fresh * overdue);
  }
}
