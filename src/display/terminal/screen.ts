import { MAX_WIDTH } from "../../format/spec.js";
import type { Snapshot } from "../../progress/snapshot.js";
import type { Look } from "../display.js";
import { fittedRow } from "../row.js";
import type { RowLease } from "../row-lease.js";
import { Surface } from "../surface.js";
import { arrange, type Layout, MORE_HIDDEN } from "./layout.js";
import { Painter } from "./painter.js";

const FALLBACK_HEIGHT = 20;

interface Slot {
  snapshot: Snapshot;
  look: Look;
  /** The formatted row, until the snapshot or the width changes. */
  text?: string;
  lease?: RowLease;
}

/** Every bar on one output, stacked and redrawn in place. */
export class Screen extends Surface {
  readonly #painter = new Painter(this.output);
  readonly #pinned = new Map<string, Slot>();
  readonly #floating = new Map<string, Slot>();
  #layout: Layout<Slot> = [];
  #finished: string[] = [];
  #columns = 0;
  #rows = 0;
  #nrows = Infinity;

  override show(snapshot: Snapshot, look: Look): boolean {
    const slots = look.position === undefined ? this.#floating : this.#pinned;
    const slot = slots.get(snapshot.id);
    if (snapshot.status !== "running") {
      const isTop = slot ? this.#layout[0] === slot : !look.position && this.#layout.length === 0;
      slots.delete(snapshot.id);
      return this.#draw(look.leave === false || (look.leave === null && !isTop) ? undefined : { snapshot, look });
    }
    if (slot) {
      Object.assign(slot, { snapshot, look, text: undefined });
      return this.#layout.includes(slot) && this.#draw();
    }
    slots.set(snapshot.id, { snapshot, look });
    this.#nrows = Math.min(this.#nrows, look.nrows || Infinity);
    return this.#draw();
  }

  clear(id: string): void {
    const slot = this.#slot(id);
    if (!slot) return;
    slot.text = "";
    this.#draw();
  }

  hides(id: string): boolean {
    const slot = this.#slot(id);
    return slot !== undefined && !this.#layout.includes(slot);
  }

  /** What another process would have to erase, if this one died now. */
  get rowsToErase(): number {
    return this.#painter.rowsToErase;
  }

  override lend(id: string, lease: RowLease): void {
    const slot = this.#slot(id);
    if (slot) slot.lease = lease;
    lease.place(undefined);
    this.#placeLeases(true);
  }

  protected override send(text: string): void {
    this.#placeLeases(false);
    super.send(text);
    this.#placeLeases(!this.held);
  }

  #placeLeases(isSettled: boolean): void {
    for (const [row, slot] of this.#layout.entries()) {
      if (slot !== MORE_HIDDEN) slot?.lease?.place(isSettled ? this.#painter.rowsUp(row) : undefined);
    }
  }

  protected override withdraw(): void {
    this.send(this.#followResize() + this.#painter.frame([]));
  }

  protected override restore(): void {
    this.#draw();
  }

  #slot(id: string): Slot | undefined {
    return this.#floating.get(id) ?? this.#pinned.get(id);
  }

  #draw(leaving?: Slot): boolean {
    this.#placeLeases(false);
    const wipe = this.#followResize();
    if (leaving) this.#finished.push(this.#format(leaving));
    this.#layout = arrange(this.#pinned.values(), this.#floating.values(), this.#height());
    if (this.#layout.length === 0) this.#nrows = Infinity;
    if (this.held) return false;

    const finished = this.#finished;
    this.#finished = [];
    const newline = finished.length > 0 ? this.freshLine() : "";
    if (!this.ready && finished.length === 0 && this.#layout.length > 0) {
      this.send(wipe);
      return false;
    }
    const live = this.#layout.map((slot) => {
      if (slot === MORE_HIDDEN) return " ... (more hidden) ...".slice(0, this.#columns || undefined);
      if (slot) slot.text ??= this.#format(slot);
      return slot?.text;
    });
    this.send(wipe + newline + this.#painter.frame(live, finished));
    return true;
  }

  #followResize(): string {
    const columns = Math.min(this.output.columns || 0, MAX_WIDTH);
    const narrowed = columns > 0 && columns < this.#columns;
    if (columns !== this.#columns) {
      for (const slots of [this.#floating, this.#pinned]) for (const slot of slots.values()) slot.text &&= undefined;
    }
    this.#columns = columns;
    this.#rows = this.output.rows || 0;
    return narrowed ? this.#painter.wipe(columns) : "";
  }

  #height(): number {
    const available = this.#rows ? Math.max(1, this.#rows - 1) : this.#nrows < Infinity ? Infinity : FALLBACK_HEIGHT;
    return Math.min(this.#nrows, available);
  }

  #format({ snapshot, look }: Slot): string {
    return fittedRow(snapshot, { ...look, nrows: look.nrows ?? (this.#rows || null) }, this.#columns);
  }
}
