import { plainRow } from "../../display/row.js";
import { knownTotal } from "../../format/fields.js";
import { checkOption, checkOptions, checkValue, type Rule, TEXT } from "../../options/check.js";
import type { Count } from "../../progress/count.js";
import { Progress } from "../../progress/progress.js";
import { type SharedBar, SharedCount } from "../../progress/shared-count.js";
import type { FinalStatus, Postfix, Snapshot } from "../../progress/snapshot.js";
import { systemClock } from "../../system/clock.js";
import type { TqdmOptions } from "./options.js";
import { Throttle } from "./throttle.js";
import { pollIfDue, startTicking, stopTicking } from "./ticker.js";
import { withVariables } from "./variables.js";
import { guarded, View } from "./view.js";

/** Reading the clock costs as much as many updates. If steps suddenly take 50 ms, this many are still under 2 s. */
const LONGEST_STRIDE = 37;
const QUICK_SECONDS = 0.002;
const OUTCOME: Rule = ['"done", "failed" or "cancelled"', (value) => /^(?:done|failed|cancelled)$/.test(String(value))];

// Random, so that records from different processes and hosts can share a stream.
const ID_PREFIX = Math.random().toString(36).slice(2, 12);
let nextId = 0;

/** A progress bar that is moved by hand. */
export class Tqdm {
  /** @internal */
  protected readonly view: View;
  readonly #id = `${ID_PREFIX}-${nextId++}`;
  readonly #options: TqdmOptions;
  readonly #progress: Progress;
  readonly #count: Count;
  readonly #throttle: Throttle;
  readonly #longestStride: number;
  #desc: string;
  #postfix: Postfix;
  #stride = 1;
  #countdown = 1;
  #checkedAt = 0;
  #wasShown = false;
  #shared: SharedCount | undefined;

  constructor(options: TqdmOptions = {}) {
    checkOptions(options);
    const settings = withVariables(options);
    this.#options = settings;
    this.#desc = settings.desc ?? "";
    this.#postfix = settings.postfix ?? "";
    this.#throttle = new Throttle(settings);
    this.#progress = new Progress({
      total: knownTotal(settings.total),
      initial: settings.initial ?? 0,
      smoothing: settings.smoothing ?? 0.3,
      eta: settings.eta ?? (typeof settings.smoothing === "number" ? "ema" : "auto"),
      sampleInterval: this.#throttle.mininterval,
      clock: settings.clock ?? systemClock,
    });
    this.#count = this.#progress.count;
    this.#longestStride = settings.clock || this.#throttle.mininterval === 0 ? 1 : LONGEST_STRIDE;
    this.view = new View(settings);
    if (!this.view.isEmpty || settings.onProgress) startTicking(this);
    // A subclass's fields don't exist yet, so the first frame is made without its help.
    this.#show(0, Tqdm.prototype.snapshot);
    if (this.view.isFileDue(0)) this.view.file(Tqdm.prototype.snapshot.call(this));
  }

  /** The count so far. */
  get n(): number {
    this.#collectShared();
    return this.#progress.n;
  }

  /** The expected count, or null. */
  get total(): number | null {
    return this.#progress.total;
  }

  set total(total: number | null | undefined) {
    checkOptions({ total });
    this.#progress.total = knownTotal(total);
    this.changed();
  }

  /** @internal */
  get isOpen(): boolean {
    return this.#progress.status === "running";
  }

  /** @internal */
  get elapsed(): number {
    return this.#progress.stopwatch.elapsed;
  }

  /** Add to the count; a negative step takes away. Returns true if it drew. */
  update(step = 1): boolean {
    this.#count.add(step);
    return --this.#countdown <= 0 && this.#check();
  }

  /** Set the count. Returns true if it drew. */
  updateTo(n: number): boolean {
    this.#count.set(n);
    return --this.#countdown <= 0 && this.#check();
  }

  setDescription(desc: string | null = ""): void {
    checkOption("desc", desc, TEXT);
    this.#desc = desc ?? "";
    this.changed();
  }

  /** Text, or values that are shown as `loss=0.123, step=4`. */
  setPostfix(postfix: Postfix | null = ""): void {
    if (typeof postfix !== "object") checkOptions({ postfix });
    this.#postfix = postfix ?? "";
    this.changed();
  }

  /** Draw now, whatever `mininterval` says. */
  refresh(): void {
    if (this.isOpen) this.#show(this.elapsed);
  }

  /** Take the bar off the screen until it next moves or is refreshed. */
  clear(): void {
    this.view.clear(this.#id);
    this.#throttle.rest();
  }

  /** Start again from 0, optionally with a new total. */
  reset(total: number | null = this.total): void {
    if (!this.isOpen) return;
    checkOptions({ total });
    this.#progress.total = knownTotal(total);
    this.#collectShared();
    this.#progress.restart();
    this.refresh();
  }

  /** Stop the clock. */
  pause(): void {
    this.#progress.stopwatch.stop();
  }

  unpause(): void {
    this.#progress.stopwatch.resume();
  }

  /** Something to post to worker threads, where `feed` takes it and moves this bar. */
  share(): SharedBar {
    this.#shared ??= new SharedCount(this.#id);
    if (this.isOpen) startTicking(this);
    return this.#shared.handle;
  }

  snapshot(): Snapshot {
    this.#collectShared();
    const { unit, unitScale, unitDivisor, fields } = this.#options;
    const snapshot: Snapshot = {
      id: this.#id,
      desc: this.#desc,
      ...this.#progress.measure(),
      unit: unit ?? "it",
      unitScale: unitScale ?? false,
      unitDivisor: unitDivisor ?? 1000,
      postfix: this.#postfix,
    };
    if (fields) snapshot.fields = fieldValues(fields, snapshot);
    return snapshot;
  }

  /** Draw the last frame. Later calls do nothing. */
  close(status: FinalStatus = "done"): void {
    if (!this.isOpen) return;
    checkValue("the status", status, OUTCOME);
    const { elapsed } = this;
    this.#collectShared();
    this.#progress.finish(status);
    stopTicking(this);
    try {
      if (this.view.isFileDue(Infinity)) this.view.file(this.snapshot());
      this.#show(elapsed);
    } finally {
      this.view.close();
    }
  }

  /** @internal The meter as one plain line. */
  line(): string {
    return plainRow(this.snapshot(), this.view.look);
  }

  /** @internal Close, and leave nothing on the screen. */
  dismiss(): void {
    this.view.look.leave = false;
    this.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal Called by the ticker, so that the clock moves while the count doesn't. */
  tick(): void {
    this.#stride = this.#countdown = 1;
    const { elapsed } = this;
    this.#collectShared();
    if (this.#shared) this.#progress.sample(elapsed);
    if (this.view.isFileDue(elapsed)) this.view.file(this.snapshot());
    if (!this.#isOutOfSight() && this.#throttle.isDueOnTick(elapsed, this.n)) this.#show(elapsed);
  }

  /** @internal Something other than the count is new. */
  protected changed(): void {
    this.#throttle.touch();
    if (--this.#countdown <= 0) this.#check();
  }

  #check(): boolean {
    const { elapsed } = this;
    const isQuick = elapsed - this.#checkedAt < QUICK_SECONDS;
    this.#checkedAt = elapsed;
    this.#countdown = this.#stride = isQuick ? Math.min(this.#stride + 1, this.#longestStride) : 1;
    this.#progress.sample(elapsed);
    if (this.view.isFileDue(elapsed) && this.isOpen) this.view.file(this.snapshot());
    if (!this.#throttle.isDue(elapsed, this.#count) || !this.isOpen) return false;
    pollIfDue();
    if (!this.#isOutOfSight()) return this.#show(elapsed);
    this.#throttle.shown(elapsed, this.n);
    return false;
  }

  #collectShared(): void {
    if (this.#shared) this.#count.add(this.#shared.take());
  }

  #isOutOfSight(): boolean {
    return !this.#options.onProgress && this.view.hides(this.#id);
  }

  #show(elapsed: number, takeSnapshot = this.snapshot): boolean {
    const { delay, onProgress } = this.#options;
    this.#throttle.shown(elapsed, this.n);
    this.#wasShown ||= elapsed >= (delay ?? 0);
    if (!onProgress && (this.view.isEmpty || !this.#wasShown)) return false;
    const snapshot = takeSnapshot.call(this);
    const drew = this.#wasShown && this.view.show(snapshot);
    if (onProgress) guarded("onProgress", () => onProgress(snapshot));
    return drew;
  }
}

function fieldValues(fields: Readonly<Record<string, unknown>>, snapshot: Snapshot): Record<string, unknown> {
  const current = (field: unknown): unknown => {
    try {
      return typeof field === "function" ? field(snapshot) : field;
    } catch {
      return "?";
    }
  };
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, current(field)]));
}
