import type { Clock } from "../system/clock.js";
import { Count } from "./count.js";
import type { EarlierRuns } from "./earlier/earlier-runs.js";
import { averageEstimator, createEstimator } from "./eta/choose.js";
import type { Estimator, EtaName } from "./eta/estimator.js";
import { SmoothedRate } from "./smoothed-rate.js";
import { NEARLY, type Snapshot, type Status } from "./snapshot.js";
import { Stopwatch } from "./stopwatch.js";
import { Suspensions } from "./suspensions.js";

/** A total is often an estimate, so a run that ends this close to it is whole. */
const LEAST_WHOLE = 0.8;

export interface ProgressSettings {
  total: number | null;
  initial: number;
  smoothing: number;
  eta: EtaName;
  /** The least time between two observations of the count. */
  sampleInterval: number;
  clock: Clock;
  earlier?: EarlierRuns;
}

export type Measures = Pick<
  Snapshot,
  "n" | "total" | "guess" | "initial" | "elapsed" | "rate" | "remaining" | "status"
>;

/** The numbers of one job. Only `sample` feeds the estimates, so looking at them never changes them. */
export class Progress {
  readonly count = new Count();
  total: number | null;
  /** Stands in for a missing total, ahead of the count of earlier runs. */
  guess: number | undefined;
  readonly #stopwatch: Stopwatch;
  readonly #settings: ProgressSettings;
  #initial = 0;
  /** Counts that took none of the job's time, and so say nothing of its rate. */
  #skipped = 0;
  #countAtPause: number | undefined;
  #suspensions: Suspensions | undefined;
  #rate!: SmoothedRate;
  #estimator!: Estimator;
  /** The rate and the estimate know only the current phase, and their times start with it. */
  #phaseStart = 0;
  #sampledAt = 0;
  #sampledDone = 0;
  #movedAt = 0;
  #seenDone = 0;
  #hasReportedCount = false;
  #final: Measures | null = null;

  constructor(settings: ProgressSettings) {
    this.#settings = settings;
    this.total = settings.total;
    this.#stopwatch = new Stopwatch(settings.clock);
    this.#begin(settings.initial);
  }

  get n(): number {
    return this.#final ? this.#final.n : this.count.value;
  }

  get status(): Status {
    return this.#final ? this.#final.status : "running";
  }

  get elapsed(): number {
    const time = this.#stopwatch.elapsed;
    return this.#suspensions ? this.#suspensions.elapsed(time, this.n) : time;
  }

  get isPaused(): boolean {
    return this.#countAtPause !== undefined;
  }

  /** What has been done in the elapsed time. */
  get #done(): number {
    return (this.#countAtPause ?? this.n) - this.#initial - this.#skipped;
  }

  /** Adds to the count, but not to the rate. */
  skip(amount: number): void {
    this.count.add(amount);
    if (!this.isPaused) this.#skipped += amount;
  }

  /**
   * Takes a count that another program has reported. The rate comes from what follows the start of a phase. The first
   * count starts a phase, and so does a count that falls, unless the caller knows better.
   */
  noteReportedCount(n: number, known?: { isNewPhase: boolean }): "new phase" | "same phase" {
    const isNewPhase = !this.#hasReportedCount || (known?.isNewPhase ?? n < this.n);
    this.#hasReportedCount = true;
    this.count.set(n);
    if (!isNewPhase) return "same phase";
    if (this.isPaused) this.#countAtPause = n;
    this.#forgetRate(this.elapsed);
    return "new phase";
  }

  pause(): void {
    this.#countAtPause ??= this.n;
    this.#stopwatch.stop();
  }

  /** Without a pause, the time since the count last moved is taken for one. */
  unpause(): void {
    if (!this.isPaused) this.#stopwatch.rewind(this.elapsed - this.#movedAt);
    this.#skipped += this.n - (this.#countAtPause ?? this.n);
    this.#countAtPause = undefined;
    this.#stopwatch.resume();
  }

  /** Returns the way to end the suspension. */
  suspend(): () => void {
    this.#suspensions ??= new Suspensions(this.n, this.#done !== 0);
    const suspensions = this.#suspensions;
    suspensions.begin(this.#stopwatch.elapsed, this.n);
    return () => suspensions.end(this.#stopwatch.elapsed, this.n);
  }

  sample(elapsed: number): void {
    const done = this.#done;
    const movedAt = this.#movedAt;
    const seenDone = this.#seenDone;
    if (done !== seenDone) this.#movedAt = elapsed;
    this.#seenDone = done;
    const interval = elapsed - this.#sampledAt;
    if (interval <= 0 || interval < this.#settings.sampleInterval || done === this.#sampledDone) return;
    this.#sampledAt = elapsed;
    this.#sampledDone = done;
    const start = this.#phaseStart;
    this.#rate.observe(elapsed - start, done);
    this.#estimator.observe(elapsed - start, done, { time: movedAt - start, done: seenDone });
    // The end of the last burst too, so that a pause is remembered where it was.
    this.#settings.earlier?.observe({ time: movedAt, done: this.n - done + seenDone });
    this.#settings.earlier?.observe({ time: elapsed, done: this.n });
  }

  measure(): Measures {
    if (this.#final) return this.#final;
    const { n, total, elapsed } = this;
    const rate = this.#rate.current(elapsed - this.#phaseStart, this.#done);
    const guess = total === null ? (this.guess ?? this.#settings.earlier?.guess(n)) : undefined;
    const remaining = this.#remaining(elapsed, guess ? Math.max(guess, n / NEARLY) : total);
    const measures: Measures = { n, total, initial: this.#initial, elapsed, rate, remaining, status: "running" };
    return guess ? { ...measures, guess } : measures;
  }

  restart(): void {
    this.#stopwatch.restart();
    this.#begin(0);
  }

  /** A run that is done, and isn't short of its total, is remembered. */
  finish(status: Status, { isTimed = false, isPartial = false } = {}): void {
    const last = this.measure();
    const seconds = last.elapsed - this.#phaseStart;
    const rate = seconds > 0 ? this.#done / seconds : null;
    this.#final = { ...last, rate, status };
    if (status !== "done") return;
    // A run that ends far short of its guess may have died, so it doesn't get a full bar.
    const meetsGuess = last.n >= (last.guess ?? 0) * LEAST_WHOLE;
    if (last.guess)
      Object.assign(this.#final, meetsGuess ? { guess: last.n, remaining: 0 } : { guess: undefined, remaining: null });
    const isWhole = isTimed || (last.n > last.initial && last.n >= (last.total ?? 0) * LEAST_WHOLE);
    if (isWhole && !isPartial) this.#settings.earlier?.save({ time: last.elapsed, done: last.n });
  }

  #begin(initial: number): void {
    this.count.set(initial);
    this.#initial = initial;
    this.#settings.earlier?.begin(initial);
    this.#countAtPause = this.#suspensions = undefined;
    this.#final = null;
    this.#forgetRate(0);
  }

  #forgetRate(elapsed: number): void {
    this.#rate = new SmoothedRate(this.#settings.smoothing);
    this.#estimator = createEstimator(this.#settings.eta, this.#settings.smoothing);
    this.#phaseStart = this.#sampledAt = this.#movedAt = elapsed;
    this.#sampledDone = this.#seenDone = 0;
    this.#skipped = this.n - this.#initial;
  }

  #remaining(elapsed: number, total: number | null): number | null {
    if (!total) return null;
    const left = total - this.n;
    if (left <= 0) return 0;
    const start = this.#phaseStart;
    const moment = { time: elapsed - start, done: this.#done, left, movedAt: this.#movedAt - start };
    // Where an estimator has no usable answer yet, the run's mean may have one.
    const own = usable(this.#estimator.remaining(moment)) ?? usable(averageEstimator.remaining(moment));
    const { earlier, eta } = this.#settings;
    if (!earlier || eta !== "auto") return own;
    return earlier.remaining({ initial: this.#initial, time: elapsed, n: this.n, movedAt: this.#movedAt, total }, own);
  }
}

function usable(seconds: number | null): number | null {
  return seconds !== null && seconds >= 0 && seconds < Infinity ? seconds : null;
}
