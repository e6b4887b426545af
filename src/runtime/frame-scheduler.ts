import type { TqdmOptions } from "../options/library-options.js";
import type { Count } from "../progress/count.js";
import { type Clock, systemClock } from "../system/clock.js";
import type { LabelBudget } from "./label-budget.js";

export interface BarOptions extends TqdmOptions {
  /** Each update may then check the clock. */
  hasFewUpdates?: boolean | undefined;
  /** Its total is a time, and its count never moves. */
  isTimed?: boolean | undefined;
}

export const DEFAULT_MININTERVAL = 0.1;
/** With nothing new, frames come just often enough for the clock to tick evenly. */
const IDLE_SECONDS = 0.5;
/** Timers fire a little early or late; without this, every other tick would be skipped. */
const TIMER_SLACK = 0.01;
const FILE_SECONDS = 0.95;
/** Reading the clock costs as much as many updates. If steps suddenly take 50 ms, this many are still under 2 s. */
const LONGEST_STRIDE = 37;
const QUICK_SECONDS = 0.002;

/** Says when one bar next checks the clock, and when its next frame is due. Times are the bar's elapsed seconds. */
export class FrameScheduler {
  readonly #count: Count;
  readonly #labelBudget: LabelBudget;
  readonly #clock: Clock;
  readonly #mininterval: number;
  readonly #maxinterval: number;
  readonly #miniters: number;
  readonly #delay: number;
  readonly #longestStride: number;
  /** How many updates pass between two checks of the clock. */
  #stride = 1;
  #last = atStart();
  #shownCount = 0;
  #hasNews = false;
  #isResting = false;
  #isPastDelay = false;
  /** Saves a hot loop from reading the clock for each label, until the next `checkClock`. */
  #isOutOfBudget = false;

  constructor(options: BarOptions, count: Count, labelBudget: LabelBudget) {
    this.#labelBudget = labelBudget;
    this.#clock = options.clock ?? systemClock;
    this.#count = count;
    this.#mininterval = options.mininterval ?? DEFAULT_MININTERVAL;
    this.#maxinterval = options.maxinterval ?? 10;
    this.#miniters = options.miniters ?? 0;
    this.#delay = options.delay ?? 0;
    this.#longestStride = options.hasFewUpdates || options.clock || this.#mininterval === 0 ? 1 : LONGEST_STRIDE;
  }

  /** As of the last frame. */
  get isPastDelay(): boolean {
    return this.#isPastDelay;
  }

  /** For an update that isn't a step of 1. Returns whether it is time to call `checkClock`. */
  updated(): boolean {
    this.#count.onesUntilCheck--;
    return this.#count.ones >= this.#count.onesUntilCheck;
  }

  /** Something other than the count is new. */
  changed(): void {
    this.#hasNews = true;
  }

  /** How a new label is shown ahead of the next frame, if it can be. */
  labelled(): ReturnType<LabelBudget["spend"]> {
    if (this.#isOutOfBudget) return undefined;
    const way = this.#labelBudget.spend(this.#clock());
    this.#isOutOfBudget = way === undefined;
    return way;
  }

  /** Schedules the next check. Returns whether to call `isDue`, which costs a hot loop as much as the clock does. */
  checkClock(elapsed: number): boolean {
    const last = this.#last;
    const isQuick = elapsed - last.check < QUICK_SECONDS;
    last.check = elapsed;
    this.#stride = isQuick ? Math.min(this.#stride + 1, this.#longestStride) : 1;
    this.#count.checkAfter(this.#stride);
    if (this.#stride === LONGEST_STRIDE && elapsed - last.dueCheck < QUICK_SECONDS) return false;
    last.dueCheck = elapsed;
    this.#isOutOfBudget = false;
    return true;
  }

  /** The loop has given way, so its next step may be slow. */
  checkClockAtNextUpdate(): void {
    this.#stride = 1;
    this.#count.checkAfter(1);
    this.#isOutOfBudget = false;
  }

  isDue(elapsed: number): boolean {
    const waited = elapsed - this.#last.frame;
    if (waited < this.#mininterval) return false;
    const hasMovedEnough = Math.abs(this.#count.value - this.#shownCount) >= this.#miniters;
    return this.#hasNews || hasMovedEnough || waited >= this.#maxinterval;
  }

  isDueOnTick(elapsed: number, isPaused: boolean): boolean {
    const isNew = this.#hasNews || this.#count.value !== this.#shownCount;
    // With the clock stopped, no interval would ever pass.
    if (isPaused) return isNew;
    const isClockStale = !this.#isResting && elapsed + TIMER_SLACK - this.#last.frame >= IDLE_SECONDS;
    return (isNew || isClockStale) && this.isDue(elapsed + TIMER_SLACK);
  }

  shown(elapsed: number): void {
    this.#last.frame = elapsed;
    this.#shownCount = this.#count.value;
    this.#hasNews = this.#isResting = false;
    this.#isPastDelay ||= elapsed >= this.#delay;
  }

  endDelay(): void {
    this.#isPastDelay = true;
  }

  /** Stops the frames that only move the clock, until something else changes. */
  rest(): void {
    this.#isResting = true;
  }

  /** For the chores that keep a pace of their own: writing the bar's files, and adding up its children. */
  takeIfDue(chore: "file" | "sum", elapsed: number): boolean {
    const isDue = elapsed - this.#last[chore] >= (chore === "file" ? FILE_SECONDS : this.#mininterval);
    if (isDue) this.#last[chore] = elapsed;
    return isDue;
  }

  /** The bar's clock may have been set back to this. */
  rewind(elapsed: number): void {
    const last = this.#last;
    for (const event of Object.keys(last) as (keyof typeof last)[]) last[event] = Math.min(last[event], elapsed);
  }

  /** The bar's clock is back at 0. */
  restart(): void {
    this.#last = atStart();
    this.checkClockAtNextUpdate();
  }
}

/** When each of these last happened. */
function atStart(): Record<"check" | "dueCheck" | "frame" | "file" | "sum", number> {
  return { check: 0, dueCheck: 0, frame: 0, file: -Infinity, sum: 0 };
}
