import { knownTotal } from "../format/fields.js";
import type { TqdmOptions } from "../options/library-options.js";
import type { Count } from "../progress/count.js";
import { Progress } from "../progress/progress.js";
import { type SharedBar, SharedCount } from "../progress/shared-count.js";
import type { FinalStatus, Postfix, Snapshot, Status } from "../progress/snapshot.js";
import { systemClock } from "../system/clock.js";
import { BackgroundPainter } from "./background-painter.js";
import { ChildBars } from "./child-bars.js";
import { type BarOptions, DEFAULT_MININTERVAL, FrameScheduler } from "./frame-scheduler.js";
import { processState } from "./process-state.js";
import { earlierRuns } from "./remember.js";
import { withVariables } from "./variables.js";
import { guarded, View } from "./view.js";

/** With more open children than this, adding them all up for each one that comes or goes would cost too much. */
const FEW_CHILDREN = 20;
const LAST_SIGNAL = 64;

/** The key under which a `Tqdm` keeps its `Bar`, for its children to find. */
export const ENGINE = Symbol("engine");

/** What makes one kind of bar differ from a plain one. */
export interface Extension {
  /** Adds to each snapshot. */
  decorate?(snapshot: Snapshot): Snapshot;
  /** Called ten times a second while the bar is open, even if nothing is drawn. */
  onTick?(): void;
  /** The fields that `decorate` adds for formats. */
  fieldNames?: readonly string[];
  /** Its total is a time, and its count never moves. */
  isTimed?: boolean;
}

/** Joins one job's progress to its displays, and shows a frame when its scheduler says so. It shows nothing until `open`. */
export class Bar {
  readonly id: string;
  readonly view: View;
  /** A loop may add to its `ones` directly, and must call `check` once they reach `onesUntilLook`. */
  readonly count: Count;
  /** A user's subclass of `Tqdm`, whose overrides apply to frames and to the end at exit. */
  subclass: WeakRef<Pick<Bar, "snapshot" | "close">> | undefined;
  /** Set where the bar's thread may block with something left to draw. */
  painter: BackgroundPainter | undefined;
  readonly #options: TqdmOptions;
  readonly #extension: Extension;
  readonly #progress: Progress;
  readonly #scheduler: FrameScheduler;
  readonly #parent: Bar | undefined;
  #children: ChildBars | undefined;
  #desc: string;
  #postfix: Postfix;
  #wasOpened = false;
  #hasReading = false;
  #shared: SharedCount | undefined;

  /** The options must be valid. */
  constructor(options: BarOptions, extension: Extension = {}) {
    const settings = withVariables(options);
    const { id, rank } = processState.nextBar();
    this.id = id;
    this.#options = settings;
    this.#extension = extension;
    this.#desc = settings.desc ?? "";
    this.#postfix = (settings.postfix ?? "") as Postfix;
    this.#progress = progressFor(settings);
    this.count = this.#progress.count;
    this.#scheduler = new FrameScheduler(settings, this.count, processState.labelBudget);
    this.view = new View(settings, rank);
    const parent: unknown = settings.parent && Reflect.get(settings.parent, ENGINE);
    this.#parent = parent instanceof Bar ? parent : undefined;
    if (settings.parent && !this.#parent)
      processState.warnOnce("a parent from another copy of the package gets no count; make both bars with one copy");
    this.view.look.parent = this.#parent?.id;
  }

  get n(): number {
    this.#collect();
    return this.#progress.n;
  }

  get total(): number | null {
    this.#collect();
    return this.#progress.total;
  }

  set total(total: number | null | undefined) {
    this.#setTotal(total);
    this.changed();
  }

  get desc(): string {
    return this.#desc;
  }

  get postfix(): Postfix {
    return this.#postfix;
  }

  get status(): Status {
    return this.#progress.status;
  }

  get isOpen(): boolean {
    return this.#progress.status === "running";
  }

  get isComplete(): boolean {
    return this.total !== null && this.n >= this.total;
  }

  /** Whether the ticker holds on to it until it closes. */
  get isWatched(): boolean {
    return !this.view.isEmpty || Boolean(this.#options.onProgress || this.#extension.onTick || this.#parent);
  }

  get elapsed(): number {
    return this.#progress.elapsed;
  }

  open(): this {
    this.#wasOpened = true;
    if (this.isWatched) processState.ticker.add(this);
    processState.labelBudget.addBar();
    if (this.#parent) this.#parent.#adopt(this);
    this.#show(0);
    this.#fileIfDue(0);
    return this;
  }

  /** Has another thread move a timed bar while this one is blocked. Throws if there can be no such thread. */
  keepMoving(): void {
    this.painter = new BackgroundPainter(this.id, this.view);
    this.painter.keepMoving(this.snapshot(), this.#options.delay ?? 0);
  }

  update(step: number): boolean {
    const { count } = this;
    if (step !== 1) {
      count.add(step);
      return this.#checkIfDue();
    }
    count.ones++;
    return count.ones >= count.onesUntilLook ? this.check() : false;
  }

  updateTo(n: number): boolean {
    this.count.set(n);
    return this.#checkIfDue();
  }

  /** `updateTo` for a count that is read from elsewhere. The first reading starts a phase, and so does one that falls. */
  setReading(n: number): "new phase" | "same phase" {
    const isNewPhase = !this.#hasReading || n < this.n;
    this.#hasReading = true;
    if (isNewPhase) this.#progress.beginPhase(n);
    this.updateTo(n);
    return isNewPhase ? "new phase" : "same phase";
  }

  /** Stands in for a missing total. */
  set guess(guess: number | undefined) {
    this.#progress.guess = guess;
  }

  setDescription(desc: string): void {
    if (desc === this.#desc) return this.changed();
    this.#desc = desc;
    this.relabelled();
  }

  setPostfix(postfix: Postfix): void {
    this.#postfix = postfix;
    this.relabelled();
  }

  /** `changed`, for text that says what the program is about to do. */
  relabelled(): void {
    const way = this.view.isLive ? this.#scheduler.labelled() : undefined;
    if (way === undefined) return this.changed();
    this.#scheduler.changed();
    if (this.check() || !this.#isInSight()) return;
    if (way === "painter") {
      this.painter?.offer({ n: this.n, desc: this.#desc, postfix: this.#postfix, fields: this.#options.fields });
    } else {
      this.painter?.beat();
      this.view.showLive(this.#outermost().snapshot());
    }
  }

  /** Something other than the count is new. */
  changed(): void {
    this.#scheduler.changed();
    this.#checkIfDue();
  }

  refresh(): void {
    if (this.isOpen) this.#show(this.elapsed);
  }

  clear(): void {
    this.#withoutPainter(() => this.view.clear(this.id));
    this.#scheduler.rest();
  }

  reset(total: number | null): void {
    if (!this.isOpen) return;
    this.#setTotal(total);
    this.#collect();
    this.#progress.restart();
    this.#children?.restart();
    this.#scheduler.restart();
    this.refresh();
  }

  pause(): void {
    this.#collect();
    this.#progress.pause();
  }

  unpause(): void {
    this.#collect();
    this.#progress.unpause();
    this.#scheduler.rewind(this.elapsed);
  }

  /** Returns the way to end the suspension. */
  suspend(): () => void {
    this.#collect();
    const resume = this.#progress.suspend();
    return () => {
      this.#collect();
      resume();
      this.#scheduler.lookAtNextUpdate();
    };
  }

  share(): SharedBar {
    this.#shared ??= new SharedCount(this.id);
    if (this.isOpen) processState.ticker.add(this);
    return this.#shared.handle;
  }

  snapshot(): Snapshot {
    this.#collect();
    const { unit, unitScale, unitDivisor, byteUnits, fields } = this.#options;
    const { n, total, guess, initial, elapsed, rate, remaining, status } = this.#progress.measure();
    const snapshot: Snapshot = {
      id: this.id,
      desc: this.#desc,
      n,
      total,
      initial,
      elapsed,
      rate,
      remaining,
      status,
      unit: unit ?? "it",
      unitScale: unitScale ?? false,
      unitDivisor: unitDivisor ?? 1000,
      postfix: this.#postfix,
    };
    if (guess) snapshot.guess = guess;
    // Shares of stages have no end of decimals.
    if (this.#children?.hasWeights && !Number.isInteger(n))
      snapshot.exact = (Math.floor(n * 100 + 1e-6) / 100).toFixed(2);
    if (byteUnits && unit === "B") snapshot.byteUnits = byteUnits;
    if (fields) snapshot.fields = fieldValues(fields, snapshot);
    return this.#extension.decorate?.(snapshot) ?? snapshot;
  }

  /** A partial run says nothing of how long a whole one takes, so it isn't remembered. */
  close(status: FinalStatus = "done", { isPartial = false } = {}): void {
    if (!this.isOpen) return;
    const { elapsed } = this;
    this.#collect();
    this.#progress.finish(status, { isTimed: this.#extension.isTimed, isPartial });
    processState.ticker.remove(this);
    if (this.#parent) this.#parent.#dismiss(this);
    try {
      this.#fileIfDue(Infinity);
      this.#withoutPainter(() => this.#show(elapsed));
      // The painter may have been given a place for it.
      if (!this.#scheduler.isPastDelay) this.view.clear(this.id);
    } finally {
      this.view.close();
    }
  }

  /** Ends a bar that nobody is going to close: the process is exiting, or the program has dropped it. */
  abandon(exitCode: number): void {
    const hasFailed = exitCode !== 0 && !(exitCode > 128 && exitCode <= 128 + LAST_SIGNAL);
    this.#outermost().close(this.isComplete ? "done" : hasFailed ? "failed" : "cancelled");
  }

  /** Moves the clock while the count stands still. */
  tick(): void {
    this.#extension.onTick?.();
    if (this.#extension.isTimed) this.painter?.beat();
    this.#scheduler.lookAtNextUpdate();
    const { elapsed } = this;
    this.#collect();
    if (this.#shared || this.#children) this.#progress.sample(elapsed);
    this.#fileIfDue(elapsed);
    if (this.#scheduler.isDueOnTick(elapsed, this.#progress.isPaused) && !this.#isOutOfSight()) this.#show(elapsed);
  }

  /** Looks at the clock, and draws if a frame is due. Returns whether it drew. */
  check(): boolean {
    const { elapsed } = this;
    return this.#scheduler.look(elapsed) ? this.#showIfDue(elapsed) : false;
  }

  #showIfDue(elapsed: number): boolean {
    if (this.#parent) this.#parent.#followChildren();
    this.#progress.sample(elapsed);
    if (!this.isOpen || !this.#wasOpened) return false;
    this.#fileIfDue(elapsed);
    if (!this.#scheduler.isDue(elapsed)) return false;
    processState.ticker.pollIfDue();
    if (!this.#isOutOfSight()) return this.#show(elapsed);
    this.#scheduler.shown(elapsed);
    return false;
  }

  #checkIfDue(): boolean {
    return this.#scheduler.updated() ? this.check() : false;
  }

  #collect(): void {
    if (this.#shared) this.count.add(this.#shared.take());
    if (this.#children && this.isOpen) this.#children.collect();
  }

  #setTotal(total: number | null | undefined): void {
    this.#progress.total = knownTotal(total);
    this.#children?.setTotal(this.#progress.total);
  }

  #adopt(child: Bar): void {
    this.#children ??= new ChildBars(this.#progress);
    this.#children.add(child, child.#options.weight ?? undefined);
    this.#childrenChanged();
  }

  #dismiss(child: Bar): void {
    this.#children?.remove(child);
    this.#childrenChanged();
  }

  #childrenChanged(): void {
    if ((this.#children?.size ?? 0) <= FEW_CHILDREN) this.relabelled();
    else this.changed();
  }

  /** Children call this as they move, since a synchronous loop never lets the timer fire. */
  #followChildren(): void {
    const { elapsed } = this;
    if (!this.#scheduler.isSumDue(elapsed)) return;
    this.#scheduler.summed(elapsed);
    this.#collect();
    this.check();
  }

  #withoutPainter(action: () => void): void {
    if (this.painter) this.painter.stop(action);
    else action();
  }

  #isInSight(): boolean {
    return this.#wasOpened && this.#scheduler.isPastDelay && this.isOpen && !this.view.hides(this.id);
  }

  #isOutOfSight(): boolean {
    return !this.#options.onProgress && this.view.hides(this.id);
  }

  #outermost(): Pick<Bar, "snapshot" | "close"> {
    return this.subclass?.deref() ?? this;
  }

  #fileIfDue(elapsed: number): void {
    if (!this.view.hasFiles || !this.#scheduler.isFileDue(elapsed)) return;
    this.#scheduler.filed(elapsed);
    this.view.file(this.#outermost().snapshot());
  }

  #show(elapsed: number): boolean {
    const { onProgress } = this.#options;
    this.#collect();
    this.#scheduler.shown(elapsed);
    const { isPastDelay } = this.#scheduler;
    if (!onProgress && (this.view.isEmpty || !isPastDelay)) return false;
    const snapshot = this.#outermost().snapshot();
    this.painter?.beat();
    const drew = isPastDelay && this.view.show(snapshot);
    if (onProgress) guarded("onProgress", () => onProgress(snapshot));
    return drew;
  }
}

function progressFor(options: TqdmOptions): Progress {
  const { total, initial, smoothing, eta, mininterval, clock } = options;
  return new Progress({
    total: knownTotal(total),
    initial: initial ?? 0,
    smoothing: smoothing ?? 0.3,
    eta: eta ?? (typeof smoothing === "number" ? "ema" : "auto"),
    sampleInterval: mininterval ?? DEFAULT_MININTERVAL,
    clock: clock ?? systemClock,
    earlier: earlierRuns(options),
  });
}

function fieldValues(fields: object, snapshot: Snapshot): Record<string, unknown> {
  const current = (field: unknown): unknown => {
    try {
      return typeof field === "function" ? field(snapshot) : field;
    } catch {
      return "?";
    }
  };
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, current(field)]));
}
