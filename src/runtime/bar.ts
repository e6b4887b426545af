import { knownTotal } from "../format/fields.js";
import type { Progress } from "../progress/progress.js";
import type { FinalStatus, Postfix, Snapshot } from "../progress/snapshot.js";
import type { Attachment, Hook } from "./attachment.js";
import { type BarOptions, FrameScheduler } from "./frame-scheduler.js";
import { processState } from "./process-state.js";
import { snapshotOf } from "./snapshot.js";
import { guarded, View } from "./view.js";

const LAST_SIGNAL = 64;

/** The key under which a `Tqdm` keeps its `Bar`, for its children to find. */
export const ENGINE = Symbol("engine");

/** Counts one job's progress, and shows it when its scheduler says so. It shows nothing until `open`. See `createBar`. */
export class Bar {
  readonly id: string;
  readonly options: BarOptions;
  /** A loop may add to `count.ones` directly, and must call `check` once they reach `onesUntilCheck`. */
  readonly progress: Progress;
  readonly scheduler: FrameScheduler;
  readonly view: View;
  readonly label: { desc: string; postfix: Postfix };
  /** A user's subclass of `Tqdm`, whose overrides apply to frames and to the end at exit. */
  subclass: WeakRef<Pick<Bar, "snapshot" | "close">> | undefined;
  readonly #attachments: Attachment[] = [];
  #wasOpened = false;

  constructor(options: BarOptions, progress: Progress) {
    const { id, rank } = processState.nextBar();
    this.id = id;
    this.options = options;
    this.label = { desc: options.desc ?? "", postfix: (options.postfix ?? "") as Postfix };
    this.progress = progress;
    this.scheduler = new FrameScheduler(options, progress.count, processState.labelBudget);
    this.view = new View(options, rank);
  }

  attach(attachment: Attachment): void {
    this.#attachments.push(attachment);
  }

  get n(): number {
    this.#notify("collect");
    return this.progress.n;
  }

  get total(): number | null {
    this.#notify("collect");
    return this.progress.total;
  }

  set total(total: number | null | undefined) {
    this.progress.total = knownTotal(total);
    this.#notify("onTotal");
    this.changed();
  }

  get isOpen(): boolean {
    return this.progress.status === "running";
  }

  get isComplete(): boolean {
    return this.total !== null && this.n >= this.total;
  }

  /** Whether the ticker holds on to it until it closes. */
  get isWatched(): boolean {
    const hasHooks = this.#attachments.some(({ onTick, onClose }) => onTick || onClose);
    return hasHooks || !this.view.isEmpty || Boolean(this.options.onProgress);
  }

  open(): this {
    this.#wasOpened = true;
    if (this.isWatched) processState.ticker.add(this);
    processState.labelBudget.addBar();
    this.#notify("onOpen");
    this.#show(0);
    return this;
  }

  update(step: number): boolean {
    const { count } = this.progress;
    if (step !== 1) {
      count.add(step);
      return this.scheduler.updated() && this.check();
    }
    count.ones++;
    return count.ones >= count.onesUntilCheck ? this.check() : false;
  }

  updateTo(n: number): boolean {
    this.progress.count.set(n);
    return this.scheduler.updated() && this.check();
  }

  /** Something other than the count is new. */
  changed(): void {
    this.scheduler.changed();
    if (this.scheduler.updated()) this.check();
  }

  /** `changed`, for text that says what the program is about to do. That is shown ahead of the schedule if possible. */
  relabel(label?: Partial<Bar["label"]>): void {
    if (label?.desc === this.label.desc) return this.changed();
    this.label.desc = label?.desc ?? this.label.desc;
    this.label.postfix = label?.postfix ?? this.label.postfix;
    const way = this.view.isLive ? this.scheduler.labelled() : undefined;
    if (way === undefined) return this.changed();
    this.scheduler.changed();
    const isInSight = this.#wasOpened && this.scheduler.isPastDelay && this.isOpen && !this.view.hides(this.id);
    if (this.check() || !isInSight) return;
    this.#notify(way === "painter" ? "onUndrawnLabel" : "onShow");
    if (way === "frame") this.view.showLive(this.outermost().snapshot());
  }

  refresh(): void {
    if (this.isOpen) this.#show(this.progress.elapsed);
  }

  clear(): void {
    this.#notify("beforeRemoval");
    this.view.clear(this.id);
    this.#notify("afterRemoval");
    this.scheduler.rest();
  }

  reset(total: number | null): void {
    if (!this.isOpen) return;
    this.progress.total = knownTotal(total);
    this.#notify("onTotal");
    this.#notify("collect");
    this.progress.restart();
    this.#notify("onReset");
    this.scheduler.restart();
    this.refresh();
  }

  pause(): void {
    this.#notify("collect");
    this.progress.pause();
  }

  unpause(): void {
    this.#notify("collect");
    this.progress.unpause();
    this.scheduler.rewind(this.progress.elapsed);
  }

  /** Returns the way to end the suspension. */
  suspend(): () => void {
    this.#notify("collect");
    const resume = this.progress.suspend();
    return () => {
      this.#notify("collect");
      resume();
      this.scheduler.checkClockAtNextUpdate();
    };
  }

  snapshot(): Snapshot {
    this.#notify("collect");
    let snapshot = snapshotOf(this.id, this.label, this.progress.measure(), this.options);
    for (const attachment of this.#attachments) snapshot = attachment.decorate?.(snapshot) ?? snapshot;
    return snapshot;
  }

  /** The bar as its program has extended it. */
  outermost(): Pick<Bar, "snapshot" | "close"> {
    return this.subclass?.deref() ?? this;
  }

  /** A partial run says nothing of how long a whole one takes, so it isn't remembered. */
  close(status: FinalStatus = "done", { isPartial = false } = {}): void {
    if (!this.isOpen) return;
    const { elapsed } = this.progress;
    this.#notify("collect");
    this.progress.finish(status, { isTimed: this.options.isTimed, isPartial });
    processState.ticker.remove(this);
    try {
      this.#notify("onClose");
      this.#notify("beforeRemoval");
      this.#show(elapsed);
      this.#notify("afterRemoval");
      // The bar was never drawn, but the background painter may have reserved a place for it.
      if (!this.scheduler.isPastDelay) this.view.clear(this.id);
    } finally {
      this.view.close();
    }
  }

  /** Ends a bar that nobody is going to close: the process is exiting, or the program has dropped it. */
  abandon(exitCode: number): void {
    const hasFailed = exitCode !== 0 && !(exitCode > 128 && exitCode <= 128 + LAST_SIGNAL);
    this.outermost().close(this.unlessFailed(this.isComplete ? "done" : hasFailed ? "failed" : "cancelled"));
  }

  /** For a bar that ends without being told how. */
  unlessFailed(status: FinalStatus): FinalStatus {
    return this.#attachments.some((attachment) => attachment.hasFailed?.()) ? "failed" : status;
  }

  /** Moves the clock while the count stands still. */
  tick(): void {
    this.#notify("onTick");
    this.scheduler.checkClockAtNextUpdate();
    const { elapsed, isPaused } = this.progress;
    if (this.scheduler.isDueOnTick(elapsed, isPaused) && !this.#isOutOfSight()) this.#show(elapsed);
  }

  /** Checks the clock, and draws if a frame is due. Returns whether it drew. */
  check(): boolean {
    const { elapsed } = this.progress;
    return this.scheduler.checkClock(elapsed) ? this.#showIfDue(elapsed) : false;
  }

  #showIfDue(elapsed: number): boolean {
    const { ticker } = processState;
    this.progress.sample(elapsed);
    if (!this.isOpen || !this.#wasOpened) return false;
    this.#notify("onMove");
    if (!this.scheduler.isDue(elapsed)) return false;
    if (ticker.isCrowded && this.view.isOnlyOnTerminal && !this.options.onProgress) return ticker.tickIfLate();
    ticker.pollIfDue();
    if (!this.#isOutOfSight()) return this.#show(elapsed);
    this.scheduler.shown(elapsed);
    return false;
  }

  #isOutOfSight(): boolean {
    return !this.options.onProgress && this.view.hides(this.id);
  }

  #show(elapsed: number): boolean {
    const { onProgress } = this.options;
    this.#notify("collect");
    this.scheduler.shown(elapsed);
    const { isPastDelay } = this.scheduler;
    if (!onProgress && (this.view.isEmpty || !isPastDelay)) return false;
    const snapshot = this.outermost().snapshot();
    this.#notify("onShow");
    const drew = isPastDelay && this.view.show(snapshot);
    if (onProgress) guarded("onProgress", () => onProgress(snapshot));
    return drew;
  }

  #notify(hook: Hook): void {
    const attachments = this.#attachments;
    for (let index = 0; index < attachments.length; index++) attachments[index]?.[hook]?.();
  }
}
