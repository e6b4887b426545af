import type { Clock } from "../system/clock.js";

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

  stop(): void {
    this.#stoppedAt ??= this.#clock();
  }

  resume(): void {
    if (this.#stoppedAt === null) return;
    this.#origin += this.#clock() - this.#stoppedAt;
    this.#stoppedAt = null;
  }

  rewind(seconds: number): void {
    this.#origin += seconds;
  }

  restart(): void {
    this.#origin = this.#clock();
    this.#stoppedAt = null;
  }
}
