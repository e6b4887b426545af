import { knownTotal } from "../../format/fields.js";
import type { TqdmOptions } from "../../options/library-options.js";
import type { Count } from "../../progress/count.js";
import { Progress } from "../../progress/progress.js";
import { type SharedBar, SharedCount } from "../../progress/shared-count.js";
import type { FinalStatus, Postfix, Snapshot } from "../../progress/snapshot.js";
import { systemClock } from "../../system/clock.js";
import { processState } from "./process-state.js";
import { DEFAULT_MININTERVAL, Throttle } from "./throttle.js";
import { withVariables } from "./variables.js";
import { guarded, View } from "./view.js";

/** Reading the clock costs as much as many updates. If steps suddenly take 50 ms, this many are still under 2 s. */
const LONGEST_STRIDE = 37;
const QUICK_SECONDS = 0.002;

/** What makes one kind of bar differ from a plain one. */
export interface Extension {
  /** Adds to each snapshot. */
  decorate?(snapshot: Snapshot): Snapshot;
  /** Called ten times a second while the bar is open, even if nothing is drawn. */
  onTick?(): void;
}

/** Joins one job's progress to its displays, and decides when to draw. It draws nothing until `open`. */
export class Bar {
  readonly id: string;
  readonly view: View;
  /** A user's subclass of `Tqdm`, whose overrides apply to frames and to the end at exit. */
  subclass: WeakRef<Pick<Bar, "snapshot" | "close">> | undefined;
  readonly #options: TqdmOptions;
  readonly #extension: Extension;
  readonly #progress: Progress;
  readonly #count: Count;
  readonly #throttle: Throttle;
  readonly #longestStride: number;
  #desc: string;
  #postfix: Postfix;
  #stride = 1;
  #countdown = 1;
  #checkedAt = 0;
  #wasOpened = false;
  #wasShown = false;
  #shared: SharedCount | undefined;

  /** The options must be valid. */
  constructor(options: TqdmOptions, extension: Extension = {}) {
    const settings = withVariables(options);
    const { id, rank } = processState.nextBar();
    this.id = id;
    this.#options = settings;
    this.#extension = extension;
    this.#desc = settings.desc ?? "";
    this.#postfix = settings.postfix ?? "";
    this.#throttle = new Throttle(settings);
    this.#progress = progressFor(settings);
    this.#count = this.#progress.count;
    this.#longestStride = settings.clock || this.#throttle.mininterval === 0 ? 1 : LONGEST_STRIDE;
    this.view = new View(settings, rank);
  }

  get n(): number {
    this.#collectShared();
    return this.#progress.n;
  }

  get total(): number | null {
    return this.#progress.total;
  }

  set total(total: number | null | undefined) {
    this.#progress.total = knownTotal(total);
    this.changed();
  }

  get isOpen(): boolean {
    return this.#progress.status === "running";
  }

  /** Whether the ticker holds on to it until it closes. */
  get isWatched(): boolean {
    return !this.view.isEmpty || Boolean(this.#options.onProgress || this.#extension.onTick);
  }

  get elapsed(): number {
    return this.#progress.stopwatch.elapsed;
  }

  open(): this {
    this.#wasOpened = true;
    if (this.isWatched) processState.ticker.add(this);
    this.#show(0);
    this.#fileIfDue(0);
    return this;
  }

  update(step: number): boolean {
    this.#count.add(step);
    return --this.#countdown <= 0 && this.#check();
  }

  updateTo(n: number): boolean {
    this.#count.set(n);
    return --this.#countdown <= 0 && this.#check();
  }

  setDescription(desc: string): void {
    this.#desc = desc;
    this.changed();
  }

  setPostfix(postfix: Postfix): void {
    this.#postfix = postfix;
    this.changed();
  }

  /** Something other than the count is new. */
  changed(): void {
    this.#throttle.touch();
    if (--this.#countdown <= 0) this.#check();
  }

  refresh(): void {
    if (this.isOpen) this.#show(this.elapsed);
  }

  clear(): void {
    this.view.clear(this.id);
    this.#throttle.rest();
  }

  reset(total: number | null): void {
    if (!this.isOpen) return;
    this.#progress.total = knownTotal(total);
    this.#collectShared();
    this.#progress.restart();
    this.refresh();
  }

  pause(): void {
    this.#progress.stopwatch.stop();
  }

  unpause(): void {
    this.#progress.stopwatch.resume();
  }

  share(): SharedBar {
    this.#shared ??= new SharedCount(this.id);
    if (this.isOpen) processState.ticker.add(this);
    return this.#shared.handle;
  }

  snapshot(): Snapshot {
    this.#collectShared();
    const { unit, unitScale, unitDivisor, fields } = this.#options;
    const snapshot: Snapshot = {
      id: this.id,
      desc: this.#desc,
      ...this.#progress.measure(),
      unit: unit ?? "it",
      unitScale: unitScale ?? false,
      unitDivisor: unitDivisor ?? 1000,
      postfix: this.#postfix,
    };
    if (fields) snapshot.fields = fieldValues(fields, snapshot);
    return this.#extension.decorate?.(snapshot) ?? snapshot;
  }

  close(status: FinalStatus = "done"): void {
    if (!this.isOpen) return;
    const { elapsed } = this;
    this.#collectShared();
    this.#progress.finish(status);
    processState.ticker.remove(this);
    try {
      this.#fileIfDue(Infinity);
      this.#show(elapsed);
    } finally {
      this.view.close();
    }
  }

  /** Ends a bar that nobody is going to close: the process is exiting, or the program has dropped it. */
  abandon(exitCode: number): void {
    const isComplete = this.total !== null && this.n >= this.total;
    this.#outermost().close(isComplete ? "done" : exitCode ? "failed" : "cancelled");
  }

  /** Moves the clock while the count stands still. */
  tick(): void {
    this.#extension.onTick?.();
    this.#stride = this.#countdown = 1;
    const { elapsed } = this;
    this.#collectShared();
    if (this.#shared) this.#progress.sample(elapsed);
    this.#fileIfDue(elapsed);
    if (!this.#isOutOfSight() && this.#throttle.isDueOnTick(elapsed, this.n)) this.#show(elapsed);
  }

  #check(): boolean {
    const { elapsed } = this;
    const isQuick = elapsed - this.#checkedAt < QUICK_SECONDS;
    this.#checkedAt = elapsed;
    this.#countdown = this.#stride = isQuick ? Math.min(this.#stride + 1, this.#longestStride) : 1;
    this.#progress.sample(elapsed);
    if (this.isOpen) this.#fileIfDue(elapsed);
    if (!this.#throttle.isDue(elapsed, this.#count) || !this.isOpen || !this.#wasOpened) return false;
    processState.ticker.pollIfDue();
    if (!this.#isOutOfSight()) return this.#show(elapsed);
    this.#throttle.shown(elapsed, this.n);
    return false;
  }

  #collectShared(): void {
    if (this.#shared) this.#count.add(this.#shared.take());
  }

  #isOutOfSight(): boolean {
    return !this.#options.onProgress && this.view.hides(this.id);
  }

  #outermost(): Pick<Bar, "snapshot" | "close"> {
    return this.subclass?.deref() ?? this;
  }

  #fileIfDue(elapsed: number): void {
    if (this.view.isFileDue(elapsed)) this.view.file(this.#outermost().snapshot());
  }

  #show(elapsed: number): boolean {
    const { delay, onProgress } = this.#options;
    this.#throttle.shown(elapsed, this.n);
    this.#wasShown ||= elapsed >= (delay ?? 0);
    if (!onProgress && (this.view.isEmpty || !this.#wasShown)) return false;
    const snapshot = this.#outermost().snapshot();
    const drew = this.#wasShown && this.view.show(snapshot);
    if (onProgress) guarded("onProgress", () => onProgress(snapshot));
    return drew;
  }
}

function progressFor({ total, initial, smoothing, eta, mininterval, clock }: TqdmOptions): Progress {
  return new Progress({
    total: knownTotal(total),
    initial: initial ?? 0,
    smoothing: smoothing ?? 0.3,
    eta: eta ?? (typeof smoothing === "number" ? "ema" : "auto"),
    sampleInterval: mininterval ?? DEFAULT_MININTERVAL,
    clock: clock ?? systemClock,
  });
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
