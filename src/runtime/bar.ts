import { knownTotal } from "../format/fields.js";
import type { TqdmOptions } from "../options/library-options.js";
import type { Count } from "../progress/count.js";
import { Progress } from "../progress/progress.js";
import { type SharedBar, SharedCount } from "../progress/shared-count.js";
import type { FinalStatus, Postfix, Snapshot } from "../progress/snapshot.js";
import { systemClock } from "../system/clock.js";
import { ChildBars } from "./child-bars.js";
import type { LateLabels } from "./late-labels.js";
import { processState } from "./process-state.js";
import { earlierRuns } from "./remember.js";
import { DEFAULT_MININTERVAL, Throttle } from "./throttle.js";
import { withVariables } from "./variables.js";
import { guarded, View } from "./view.js";

/** Reading the clock costs as much as many updates. If steps suddenly take 50 ms, this many are still under 2 s. */
const LONGEST_STRIDE = 37;
const QUICK_SECONDS = 0.002;

/** The key under which a `Tqdm` keeps its `Bar`, for its children to find. */
export const ENGINE = Symbol("engine");

/** What makes one kind of bar differ from a plain one. */
export interface Extension {
  /** Adds to each snapshot. */
  decorate?(snapshot: Snapshot): Snapshot;
  /** Called ten times a second while the bar is open, even if nothing is drawn. */
  onTick?(): void;
  /** Its total is a time, and its count never moves. */
  isTimed?: boolean;
}

/** Joins one job's progress to its displays, and decides when to draw. It draws nothing until `open`. */
export class Bar {
  readonly id: string;
  readonly view: View;
  /** A loop may add to its `ones` directly, and must call `check` once they reach `onesUntilLook`. */
  readonly count: Count;
  /** A user's subclass of `Tqdm`, whose overrides apply to frames and to the end at exit. */
  subclass: WeakRef<Pick<Bar, "snapshot" | "close">> | undefined;
  /** Set where the bar's thread may block after a new label. */
  lateLabels: LateLabels | undefined;
  readonly #options: TqdmOptions;
  readonly #extension: Extension;
  readonly #progress: Progress;
  readonly #throttle: Throttle;
  readonly #longestStride: number;
  readonly #parent: Bar | undefined;
  #children: ChildBars | undefined;
  #desc: string;
  #postfix: Postfix;
  #stride = 1;
  #checkedAt = 0;
  #askedAt = 0;
  #collectedAt = 0;
  #suspensions = 0;
  #endSuspension: (() => void) | undefined;
  /** Saves a hot loop from asking the budget again before the next look at what is due. */
  #isOutOfLabelBudget = false;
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
    this.#postfix = (settings.postfix ?? "") as Postfix;
    this.#throttle = new Throttle(settings);
    this.#progress = progressFor(settings);
    this.count = this.#progress.count;
    this.#longestStride = settings.clock || this.#throttle.mininterval === 0 ? 1 : LONGEST_STRIDE;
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

  update(step: number): boolean {
    const { count } = this;
    if (step === 1) return ++count.ones >= count.onesUntilLook && this.check();
    count.add(step);
    return this.#checkIfDue();
  }

  updateTo(n: number): boolean {
    this.count.set(n);
    return this.#checkIfDue();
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
    if (this.#isOutOfLabelBudget) this.changed();
    else this.#showLabel();
  }

  #showLabel(): void {
    if (this.#showAtOnce()) return;
    this.#isOutOfLabelBudget = !this.#offerLabel();
    this.changed();
  }

  /** Returns false if the budget has no frame for it. */
  #showAtOnce(): boolean {
    if (!this.view.isLive || !processState.labelBudget.takeFrame()) return false;
    this.#throttle.touch();
    if (this.check() || !this.#isInSight()) return true;
    this.lateLabels?.drawn();
    this.view.showLive(this.#outermost().snapshot());
    return true;
  }

  #offerLabel(): boolean {
    if (!this.lateLabels || !this.#isInSight()) return false;
    const { fields } = this.#options;
    return this.lateLabels.offer({ n: this.n, desc: this.#desc, postfix: this.#postfix, fields });
  }

  /** Something other than the count is new. */
  changed(): void {
    this.#throttle.touch();
    this.#checkIfDue();
  }

  refresh(): void {
    if (this.isOpen) this.#show(this.elapsed);
  }

  clear(): void {
    this.#withoutPainter(() => this.view.clear(this.id));
    this.#throttle.rest();
  }

  reset(total: number | null): void {
    if (!this.isOpen) return;
    this.#setTotal(total);
    this.#collect();
    this.#progress.restart();
    this.#children?.restart();
    this.refresh();
  }

  pause(): void {
    this.#collect();
    this.#progress.pause();
  }

  unpause(): void {
    this.#collect();
    this.#progress.unpause();
  }

  /** Returns the way to end the suspension. */
  suspend(): () => void {
    this.#collect();
    if (this.#suspensions++ === 0) this.#endSuspension = this.#progress.suspend();
    return () => {
      this.#collect();
      if (--this.#suspensions === 0) this.#endSuspension?.();
      this.#setStride(1);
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
    const snapshot: Snapshot = {
      id: this.id,
      desc: this.#desc,
      ...this.#progress.measure(),
      unit: unit ?? "it",
      unitScale: unitScale ?? false,
      unitDivisor: unitDivisor ?? 1000,
      postfix: this.#postfix,
    };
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
    } finally {
      this.view.close();
    }
  }

  /** Ends a bar that nobody is going to close: the process is exiting, or the program has dropped it. */
  abandon(exitCode: number): void {
    this.#outermost().close(this.isComplete ? "done" : exitCode ? "failed" : "cancelled");
  }

  /** Moves the clock while the count stands still. */
  tick(): void {
    this.#extension.onTick?.();
    this.#isOutOfLabelBudget = false;
    this.#setStride(1);
    const { elapsed } = this;
    this.#collect();
    if (this.#shared || this.#children) this.#progress.sample(elapsed);
    this.#fileIfDue(elapsed);
    if (!this.#isOutOfSight() && this.#throttle.isDueOnTick(elapsed, this.n, this.#progress.isPaused))
      this.#show(elapsed);
  }

  /** Looks at the clock, and draws if a frame is due. */
  check(): boolean {
    const { elapsed } = this;
    const isQuick = elapsed - this.#checkedAt < QUICK_SECONDS;
    if (!isQuick)
      processState.labelBudget.addStep((elapsed - this.#checkedAt) / this.#stride, processState.ticker.bars.size);
    this.#checkedAt = elapsed;
    this.#setStride(isQuick ? Math.min(this.#stride + 1, this.#longestStride) : 1);
    // Even asking whether anything is due costs a hot loop as much as the clock does.
    return (this.#stride < LONGEST_STRIDE || elapsed - this.#askedAt >= QUICK_SECONDS) && this.#showIfDue(elapsed);
  }

  #showIfDue(elapsed: number): boolean {
    this.#askedAt = elapsed;
    this.#isOutOfLabelBudget = false;
    if (this.#parent) this.#parent.#followChildren();
    this.#progress.sample(elapsed);
    if (this.isOpen) this.#fileIfDue(elapsed);
    if (!this.#throttle.isDue(elapsed, this.count) || !this.isOpen || !this.#wasOpened) return false;
    processState.ticker.pollIfDue();
    if (!this.#isOutOfSight()) return this.#show(elapsed);
    this.#throttle.shown(elapsed, this.n);
    return false;
  }

  #checkIfDue(): boolean {
    return --this.count.onesUntilLook <= this.count.ones && this.check();
  }

  #setStride(stride: number): void {
    this.#stride = stride;
    this.count.lookAfter(stride);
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
    this.#children.add(child);
    if (!this.#showAtOnce()) this.changed();
  }

  #dismiss(child: Bar): void {
    this.#children?.remove(child);
    if (!this.#showAtOnce()) this.changed();
  }

  /** Children call this as they move, since a synchronous loop never lets the timer fire. */
  #followChildren(): void {
    const { elapsed } = this;
    if (Math.abs(elapsed - this.#collectedAt) < this.#throttle.mininterval) return;
    this.#collectedAt = elapsed;
    this.#collect();
    this.check();
  }

  #withoutPainter(action: () => void): void {
    if (this.lateLabels) this.lateLabels.stop(action);
    else action();
  }

  #isInSight(): boolean {
    return this.#wasShown && this.isOpen && !this.view.hides(this.id);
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
    this.lateLabels?.drawn();
    const drew = this.#wasShown && this.view.show(snapshot);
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
