import type { Alignment } from "../../format/aligned.js";
import { isTimed } from "../../format/meter.js";
import type { Snapshot } from "../../progress/snapshot.js";
import { attempt } from "../../system/attempt.js";
import { systemClock } from "../../system/clock.js";
import { after } from "../../system/timers.js";
import type { Display, Frame, Look } from "../display.js";
import type { Scene, SharedOutput } from "../shared-output.js";
import { arrange, type Layout, MORE_HIDDEN, withChildrenBeneath } from "./layout.js";
import { Rows } from "./rows.js";

const FALLBACK_HEIGHT = 20;
const FEW_BARS = 4;
const GATHER_MS = 30;
/** A scroll region needs two rows, and pinned bars take half of the window at most. */
const LEAST_PINNED_WINDOW = 4;

interface Slot extends Frame {
  /** Orders the bars of different processes. */
  group: number;
}

/** The other processes whose bars are on the same terminal. */
export interface Peers {
  /** Where our own bars stand among theirs. */
  readonly group: number;
  /** The groups whose bars one of them has suspended. */
  readonly suspended: readonly number[];
  /** Tells them of one of our bars. */
  publish(frame: Frame): void;
  /** Hands their news to `Screen.place`. Called with the terminal locked. */
  poll(): void;
}

/** Every bar on one output, stacked and redrawn in place. */
export class Screen implements Display {
  peers: Peers | undefined;
  readonly isLive: boolean;
  readonly #shared: SharedOutput;
  readonly #rows: Rows;
  readonly #slots = new Map<string, Slot>();
  /** Unset when bars have come or gone. */
  #layout: { rows: Layout<Slot>; height: number; isPinned: boolean } | undefined;
  #finished: Frame[] = [];
  #windowHeight = 0;
  #nrows = Infinity;
  #redrawnAt = -Infinity;
  #cancelRedraw: (() => void) | undefined;

  constructor(shared: SharedOutput) {
    this.isLive = Boolean(shared.output.isTTY);
    this.#shared = shared;
    this.#rows = new Rows(shared.output);
    shared.scene = (columns, alignment) => this.#scene(columns, alignment);
  }

  /** This process's open bars. */
  get ownFrames(): Frame[] {
    return [...this.#slots.values()].filter(({ group }) => group === 0);
  }

  show(snapshot: Snapshot, look: Look): boolean {
    const last = this.#slots.get(snapshot.id)?.snapshot;
    if (snapshot.status !== "running") this.#end({ snapshot, look });
    else this.#put({ snapshot, look });
    if (!last || snapshot.status !== "running") return this.#shared.redraw(true);
    // A new label may be the last thing that the program does before it blocks.
    const isRelabelled = snapshot.desc !== last.desc || snapshot.postfix !== last.postfix;
    return !this.hides(snapshot.id) && (isRelabelled ? this.#shared.redraw(true) : this.#redrawSoon());
  }

  clear(id: string): void {
    const slot = this.#slots.get(id);
    if (!slot) return;
    this.#put({ snapshot: slot.snapshot, look: { ...slot.look, isCleared: true } });
    this.#shared.redraw(true);
  }

  hides(id: string): boolean {
    const slot = this.#slots.get(id);
    return slot !== undefined && !this.#arranged().rows.includes(slot);
  }

  /** Takes a frame without drawing it yet. `group` is 0 for this process's bars. */
  place({ snapshot, look }: Frame, group: number): void {
    const slot = this.#slots.get(snapshot.id);
    if (snapshot.status !== "running") {
      const isTop = (): boolean =>
        slot ? this.#arranged().rows[0] === slot : !look.position && this.#arranged().rows.length === 0;
      if (look.leave === null ? isTop() : look.leave !== false) this.#finished.push({ snapshot, look });
      this.#slots.delete(snapshot.id);
      this.#layout = undefined;
    } else if (slot) Object.assign(slot, { snapshot, look });
    else {
      this.#slots.set(snapshot.id, { snapshot, look, group });
      this.#nrows = Math.min(this.#nrows, look.nrows || Infinity);
      this.#layout = undefined;
    }
  }

  /** When many bars move at once, one redraw serves them all. */
  #redrawSoon(): boolean {
    const isCrowded = this.#slots.size > FEW_BARS && this.#shared.neighbours !== undefined;
    if (isCrowded && systemClock() - this.#redrawnAt < GATHER_MS / 1000) {
      this.#cancelRedraw ??= after(GATHER_MS, () => attempt(() => this.#redraw()));
      return true;
    }
    return this.#redraw();
  }

  #redraw(): boolean {
    this.#cancelRedraw?.();
    this.#cancelRedraw = undefined;
    this.#redrawnAt = systemClock();
    return this.#shared.redraw(false);
  }

  #put(frame: Frame): void {
    this.peers?.publish(frame);
    this.place(frame, 0);
    // Finished children make room for a new bar.
    if (this.#layout || !frame.look.parent) return;
    const oldest = this.#slots.size > this.#arranged().height && this.ownFrames.find(({ look }) => look.endedAs);
    if (oldest) this.#release(oldest);
  }

  /** A last line goes above the live bars, so a child's waits in its row until its parent's has gone there. */
  #end({ snapshot, look }: Frame): void {
    const isKept = this.#slots.has(look.parent ?? "") && look.leave !== false && look.leave !== null;
    if (isKept && this.isLive && snapshot.status !== "running" && this.#slots.size <= this.#arranged().height)
      this.#put({ snapshot: { ...snapshot, status: "running" }, look: { ...look, endedAs: snapshot.status } });
    else this.#release({ snapshot, look });
  }

  #release({ snapshot, look }: Frame): void {
    const children = this.ownFrames.filter((child) => child.look.endedAs && child.look.parent === snapshot.id);
    const frame = { snapshot: { ...snapshot, status: look.endedAs ?? snapshot.status }, look };
    this.peers?.publish(frame);
    this.place(frame, 0);
    for (const child of children) this.#release(child);
  }

  #scene(columns: number, lastAlignment: Alignment | undefined): Scene {
    this.peers?.poll();
    const { output, isSuspended } = this.#shared;
    if ((output.rows || 0) !== this.#windowHeight) this.#layout = undefined;
    this.#windowHeight = output.rows || 0;
    const { isPinned, rows: all } = this.#arranged();
    const suspended = this.peers?.suspended ?? [];
    const isShown = (row: Layout<Slot>[number]): boolean =>
      isSlot(row) && !(isSuspended && row.group === 0) && !suspended.includes(this.#groupOf(row));
    const rows = isSuspended || suspended.length > 0 ? all.filter(isShown) : all;
    const slots = rows.filter(isSlot);
    const finished = isSuspended ? [] : this.#finished.splice(0);
    const alignment = this.#rows.align([...finished, ...slots], lastAlignment);
    const text = (frame: Frame): string => this.#rows.text(frame, columns, alignment);
    const moreHidden = " ... (more hidden) ...".slice(0, columns || undefined);
    return {
      live: rows.map((row) => (isSlot(row) ? text(row) : row ? moreHidden : null)),
      finished: finished.map(text),
      columns,
      isPinned,
      count: slots.reduce((sum, { snapshot, look }) => sum + (isTimed(look) ? 0 : snapshot.n), 0),
      alignment: slots.length > 0 ? alignment : undefined,
    };
  }

  #arranged(): { rows: Layout<Slot>; height: number; isPinned: boolean } {
    if (this.#layout) return this.#layout;
    const window = this.#windowHeight;
    const rankOf = ({ look }: Slot): number => look.rank ?? Number.MAX_VALUE;
    const slots = [...this.#slots.values()].sort(
      (a, b) => this.#groupOf(a) - this.#groupOf(b) || rankOf(a) - rankOf(b),
    );
    const isPinned = window >= LEAST_PINNED_WINDOW && slots.some(({ look }) => look.isPinned);
    const unknown = this.#nrows < Infinity ? Infinity : FALLBACK_HEIGHT;
    const height = Math.min(this.#nrows, isPinned ? window >> 1 : window ? Math.max(1, window - 1) : unknown);
    const positioned = slots.filter(({ look }) => look.position !== undefined);
    const floating = withChildrenBeneath(slots.filter(({ look }) => look.position === undefined));
    const rows = arrange(positioned.slice(0, height + 1), floating.slice(0, height + 1), height);
    if (rows.length === 0) this.#nrows = Infinity;
    this.#layout = { rows, height, isPinned };
    return this.#layout;
  }

  #groupOf({ group }: Slot): number {
    return group || (this.peers?.group ?? 0);
  }
}

function isSlot(row: Layout<Slot>[number]): row is Slot {
  return row !== undefined && row !== MORE_HIDDEN;
}
