import type { Snapshot } from "../../progress/snapshot.js";
import type { Display, Frame, Look } from "../display.js";
import { fittedRow } from "../row.js";
import type { SharedOutput } from "../shared-output.js";
import { arrange, type Layout, MORE_HIDDEN } from "./layout.js";
import type { Picture } from "./painter.js";

const FALLBACK_HEIGHT = 20;

interface Slot extends Frame {
  /** Orders the bars of different processes. */
  group: number;
  /** The formatted row, until the snapshot or the width changes. */
  text?: string;
}

/** The other processes whose bars are on the same terminal. */
export interface Peers {
  /** Where our own bars stand among theirs. */
  readonly group: number;
  /** Tells them of one of our bars. */
  publish(frame: Frame): void;
  /** Hands their news to `Screen.place`. Called with the terminal locked. */
  poll(): void;
}

/** Every bar on one output, stacked and redrawn in place. */
export class Screen implements Display {
  peers: Peers | undefined;
  readonly #shared: SharedOutput;
  readonly #positioned = new Map<string, Slot>();
  readonly #floating = new Map<string, Slot>();
  /** Unset when bars have come or gone. */
  #layout: Layout<Slot> | undefined;
  #finished: Frame[] = [];
  #columns = 0;
  #rows = 0;
  #nrows = Infinity;

  constructor(shared: SharedOutput) {
    this.#shared = shared;
    shared.picture = (columns) => this.#picture(columns);
  }

  /** This process's open bars. */
  get ownFrames(): Frame[] {
    return this.#slots().filter(({ group }) => group === 0);
  }

  show(snapshot: Snapshot, look: Look): boolean {
    const slot = this.#slot(snapshot.id);
    const isRoutine = slot !== undefined && snapshot.status === "running";
    this.peers?.publish({ snapshot, look });
    this.place({ snapshot, look }, 0);
    return !(isRoutine && this.hides(snapshot.id)) && this.#shared.redraw(!isRoutine);
  }

  clear(id: string): void {
    const slot = this.#slot(id);
    if (slot) this.show(slot.snapshot, { ...slot.look, isCleared: true });
  }

  hides(id: string): boolean {
    const slot = this.#slot(id);
    return slot !== undefined && !this.#arranged().includes(slot);
  }

  /** Takes a frame without drawing it yet. `group` is 0 for this process's bars. */
  place({ snapshot, look }: Frame, group: number): void {
    const slots = look.position === undefined ? this.#floating : this.#positioned;
    const slot = slots.get(snapshot.id);
    if (snapshot.status !== "running") {
      const isTop = (): boolean =>
        slot ? this.#arranged()[0] === slot : !look.position && this.#arranged().length === 0;
      if (look.leave === null ? isTop() : look.leave !== false) this.#finished.push({ snapshot, look });
      this.#floating.delete(snapshot.id);
      this.#positioned.delete(snapshot.id);
      this.#layout = undefined;
    } else if (slot) Object.assign(slot, { snapshot, look, text: undefined });
    else {
      slots.set(snapshot.id, { snapshot, look, group });
      this.#nrows = Math.min(this.#nrows, look.nrows || Infinity);
      this.#layout = undefined;
    }
  }

  #picture(columns: number): Picture {
    this.peers?.poll();
    const rows = this.#shared.output.rows || 0;
    if (columns !== this.#columns || rows !== this.#rows) {
      for (const slot of this.#slots()) slot.text = undefined;
      this.#layout = undefined;
    }
    this.#columns = columns;
    this.#rows = rows;
    const live = this.#arranged().map((slot) => {
      if (slot === MORE_HIDDEN) return " ... (more hidden) ...".slice(0, columns || undefined);
      if (slot) slot.text ??= slot.look.isCleared ? "" : this.#format(slot);
      return slot?.text ?? null;
    });
    return { live, finished: this.#finished.splice(0).map((frame) => this.#format(frame)), columns };
  }

  #arranged(): Layout<Slot> {
    if (this.#layout) return this.#layout;
    const available = this.#rows ? Math.max(1, this.#rows - 1) : this.#nrows < Infinity ? Infinity : FALLBACK_HEIGHT;
    const height = Math.min(this.#nrows, available);
    const groupOf = ({ group }: Slot): number => group || (this.peers?.group ?? 0);
    const rankOf = ({ look }: Slot): number => look.rank ?? Number.MAX_VALUE;
    const inOrder = (slots: Map<string, Slot>): Slot[] =>
      [...slots.values()].sort((a, b) => groupOf(a) - groupOf(b) || rankOf(a) - rankOf(b)).slice(0, height + 1);
    this.#layout = arrange(inOrder(this.#positioned), inOrder(this.#floating), height);
    if (this.#layout.length === 0) this.#nrows = Infinity;
    return this.#layout;
  }

  #slot(id: string): Slot | undefined {
    return this.#floating.get(id) ?? this.#positioned.get(id);
  }

  #slots(): Slot[] {
    return [...this.#positioned.values(), ...this.#floating.values()];
  }

  #format({ snapshot, look }: Frame): string {
    return fittedRow(snapshot, { ...look, nrows: look.nrows ?? (this.#rows || null) }, this.#columns);
  }
}
