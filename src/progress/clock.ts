/** Returns seconds from any fixed origin. */
export type Clock = () => number;

export function systemClock(): number {
  const time = process.hrtime();
  return time[0] + time[1] / 1e9;
}

/** Time that a job has run, without its pauses. */
export class Stopwatch {
  readonly #clock: Clock;
  #origin: number;
  #stoppedAt: number | null = null;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#origin = clock();
  }

  get elapsed(): number {
    return Math.max(0, (this.#stoppedAt ?? this.#clock()) - this.#origin);
  }

  get stopped(): boolean {
    return this.#stoppedAt !== null;
  }

  stop(): void {
    this.#stoppedAt ??= this.#clock();
  }

  resume(): void {
    if (this.#stoppedAt === null) return;
    this.#origin += this.#clock() - this.#stoppedAt;
    this.#stoppedAt = null;
  }

  restart(): void {
    this.#origin = this.#clock();
    this.#stoppedAt = null;
  }
}
