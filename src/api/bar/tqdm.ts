import { plainRow } from "../../display/row.js";
import { checkOptions } from "../../options/check.js";
import type { TqdmOptions } from "../../options/library-options.js";
import { checkOption, checkValue, type Rule, TEXT } from "../../options/rules.js";
import type { SharedBar } from "../../progress/shared-count.js";
import { FINAL_STATUSES, type FinalStatus, type Postfix, type Snapshot } from "../../progress/snapshot.js";
import type { Attachment } from "../../runtime/attachment.js";
import { paintLabelsInBackground } from "../../runtime/background-painter.js";
import { type Bar, ENGINE } from "../../runtime/bar.js";
import { createBar } from "../../runtime/create-bar.js";
import { attachSharedCount } from "../../runtime/shared-bar.js";

/** What makes one of the library's own kinds of bar differ from a plain one. */
export interface Extension extends Attachment {
  /** The fields that `decorate` adds for formats. */
  fieldNames?: readonly string[];
}

const FINAL_STATUS: Rule = [
  '"done", "failed" or "cancelled"',
  (value) => FINAL_STATUSES.some((name) => name === value),
];

/** The ticker holds the `Bar` and not its `Tqdm`, so one that the program drops can be collected. */
const dropped = new FinalizationRegistry<Bar>((bar) => bar.abandon(0));

/** A progress bar that is moved by hand. */
export class Tqdm {
  readonly #bar: Bar;
  #shared: SharedBar | undefined;

  constructor(options: TqdmOptions = {}, /** @internal */ extension?: Extension) {
    checkOptions(options, {}, extension?.fieldNames);
    const bar = createBar(options, extension).open();
    this.#bar = bar;
    if (bar.isWatched) dropped.register(this, bar, bar);
    if (overrides(this, "snapshot") || overrides(this, "close")) bar.subclass = new WeakRef(this);
    // Another thread can't run an override.
    if (bar.view.isLive && !overrides(this, "snapshot")) paintLabelsInBackground(bar);
  }

  /** The count so far. */
  get n(): number {
    return this.#bar.n;
  }

  /** The expected count, or null. */
  get total(): number | null {
    return this.#bar.total;
  }

  set total(total: number | null | undefined) {
    checkOptions({ total });
    this.#bar.total = total;
  }

  get desc(): string {
    return this.#bar.label.desc;
  }

  set desc(desc: string | null | undefined) {
    this.setDescription(String(desc ?? ""));
  }

  get postfix(): Postfix {
    return this.#bar.label.postfix;
  }

  set postfix(postfix: string | object | null | undefined) {
    this.setPostfix(typeof postfix === "object" ? postfix : String(postfix ?? ""));
  }

  /** A name such as "green", or "#rrggbb". */
  get colour(): string | null {
    return this.#bar.view.look.colour ?? null;
  }

  set colour(colour: string | null | undefined) {
    checkOptions({ colour });
    this.#bar.view.setColour(colour ?? null);
    this.#bar.relabel();
  }

  /** Whether the last frame stays. null: only on the top row. */
  get leave(): boolean | null {
    const { leave = true } = this.#bar.view.look;
    return leave;
  }

  set leave(leave: boolean | null) {
    checkOptions({ leave });
    this.#bar.view.look.leave = leave;
  }

  /** @internal */
  get [ENGINE](): Bar {
    return this.#bar;
  }

  /** @internal */
  get isOpen(): boolean {
    return this.#bar.isOpen;
  }

  /** Add to the count; a negative step takes away. Returns true if it drew. */
  update(step = 1): boolean {
    return this.#bar.update(step);
  }

  /** Set the count. Returns true if it drew. */
  updateTo(n: number): boolean {
    return this.#bar.updateTo(n);
  }

  setDescription(desc: string | null = ""): void {
    checkOption("desc", desc, TEXT);
    this.#bar.relabel({ desc: desc ?? "" });
  }

  /** Text, or values that are shown as `loss=0.123, step=4`. */
  setPostfix(postfix: string | object | null = ""): void {
    if (typeof postfix !== "object") checkOptions({ postfix });
    this.#bar.relabel({ postfix: (postfix ?? "") as Postfix });
  }

  /** Draw now, whatever `mininterval` says. */
  refresh(): void {
    this.#bar.refresh();
  }

  /** Take the bar off the screen until it next moves or is refreshed. */
  clear(): void {
    this.#bar.clear();
  }

  /** Start again from 0, optionally with a new total. */
  reset(total: number | null = this.total): void {
    checkOptions({ total });
    this.#bar.reset(total);
  }

  /** Stop the clock. What is counted meanwhile doesn't raise the rate. */
  pause(): void {
    this.#bar.pause();
  }

  /** Start the clock again. Without a `pause`, leave out the time since the last update. */
  unpause(): void {
    this.#bar.unpause();
  }

  /** Something to post to worker threads, where `feed` takes it and moves this bar. */
  share(): SharedBar {
    // The threads can move it without this object.
    dropped.unregister(this.#bar);
    this.#shared ??= attachSharedCount(this.#bar);
    return this.#shared;
  }

  snapshot(): Snapshot {
    return this.#bar.snapshot();
  }

  /** Draw the last frame. Later calls do nothing. With no status it is done, unless a child has failed for good. */
  close(status: FinalStatus = this.#bar.unlessFailed("done")): void {
    if (!this.isOpen) return;
    checkValue("the status", status, FINAL_STATUS);
    dropped.unregister(this.#bar);
    this.#bar.close(status);
  }

  /** The bar's line, without colour. */
  toString(): string {
    return plainRow(this.snapshot(), this.#bar.view.look);
  }

  /** A block that is left short of the total was cut off, perhaps by an error. */
  [Symbol.dispose](): void {
    this.close(this.#bar.unlessFailed(this.total === null || this.#bar.isComplete ? "done" : "cancelled"));
  }
}

function overrides(bar: Tqdm, method: "snapshot" | "close"): boolean {
  return bar[method] !== Tqdm.prototype[method];
}
