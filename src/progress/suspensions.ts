/** A count that moves this soon after a suspension moves because of it. */
const MOMENT_SECONDS = 0.05;

/**
 * Takes suspensions, such as the wait at a prompt, out of a job's time. Two kinds stay in, since they are part of the
 * work: one during which the count moves, and one that comes with every step, as when a child does each item's work.
 */
export class Suspensions {
  #excluded = 0;
  /** When the one under way began, for as long as the count hasn't moved. */
  #startedAt: number | undefined;
  /** Time that was taken out, and goes back in if the count moves at once. */
  #doubtful: { seconds: number; endedAt: number } | undefined;
  #n: number;
  #depth = 0;
  /** Steps since the last suspension. The start of the job counts as one. */
  #steps = 1;

  constructor(n: number, hasMoved: boolean) {
    this.#n = n;
    if (hasMoved) this.#steps = Infinity;
  }

  /** The job's own time, given the stopwatch's and the count. */
  elapsed(time: number, n: number): number {
    if (n !== this.#n) {
      const doubtful = this.#doubtful;
      if (doubtful && time - doubtful.endedAt < MOMENT_SECONDS) this.#excluded -= doubtful.seconds;
      this.#startedAt = this.#doubtful = undefined;
      this.#n = n;
      this.#steps++;
    }
    return (this.#startedAt ?? time) - this.#excluded;
  }

  begin(time: number, n: number): void {
    this.#depth++;
    if (this.#depth > 1) return;
    this.elapsed(time, n);
    this.#startedAt = time;
  }

  end(time: number, n: number): void {
    this.#depth--;
    if (this.#depth > 0) return;
    this.elapsed(time, n);
    const seconds = time - (this.#startedAt ?? time);
    this.#excluded += seconds;
    if (this.#steps === 1 || this.#doubtful)
      this.#doubtful = { seconds: seconds + (this.#doubtful?.seconds ?? 0), endedAt: time };
    this.#startedAt = undefined;
    this.#steps = 0;
  }
}
