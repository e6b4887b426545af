import type { Frame, Pinning } from "../display.js";
import { startOfGroup } from "./group.js";

const FALLBACK_HEIGHT = 20;

export const MORE_HIDDEN = Symbol("more hidden");

export interface Slot extends Frame {
  /** undefined for our own bars. */
  group: number | undefined;
  /** When its process started. Looked up only once the bar has to be ordered among other groups. */
  groupStart?: number;
}

export type Row = Slot | typeof MORE_HIDDEN | undefined;

/** Gives each bar a row. The bars are kept in order, so that the cost depends on the window and not on their number. */
export class Layout {
  readonly slots = new Map<string, Slot>();
  readonly #positioned: Slot[] = [];
  readonly #floating: Slot[] = [];
  /** By their parent's id. */
  readonly #children = new Map<string, Slot[]>();
  /** How many bars ask for each way of pinning. */
  readonly pinnings: Record<Pinning, number> = { always: 0, "at once": 0, never: 0 };
  /** Unset when bars have come or gone. */
  #rows: Row[] | undefined;
  #window = 0;
  #isPinned = false;
  /** May change only while there are no other groups. */
  ownGroup = 0;
  #nrows = Infinity;

  get height(): number {
    if (this.#window === 0) return this.#nrows < Infinity ? this.#nrows : FALLBACK_HEIGHT;
    return Math.min(this.#nrows, this.#isPinned ? this.#window >> 1 : Math.max(1, this.#window - 1));
  }

  get rows(): readonly Row[] {
    this.#rows ??= this.#arrange();
    return this.#rows;
  }

  /** `rows` is 0 if unknown. */
  setWindow(rows: number, isPinned: boolean): void {
    if (rows !== this.#window || isPinned !== this.#isPinned) this.#rows = undefined;
    this.#window = rows;
    this.#isPinned = isPinned;
  }

  hides(id: string): boolean {
    if (this.#positioned.length === 0 && this.slots.size <= this.height) return false;
    const slot = this.slots.get(id);
    return slot !== undefined && !this.rows.includes(slot);
  }

  groupOf({ group }: Slot): number {
    return group ?? this.ownGroup;
  }

  childrenOf(id: string): readonly Slot[] {
    return this.#children.get(id) ?? [];
  }

  put({ snapshot, look }: Frame, group?: number): void {
    const known = this.slots.get(snapshot.id);
    if (
      known &&
      known.look.parent === look.parent &&
      known.look.position === look.position &&
      known.look.pinning === look.pinning
    ) {
      known.snapshot = snapshot;
      known.look = look;
      return;
    }
    if (known) this.remove(known);
    const slot = { snapshot, look, group };
    this.slots.set(snapshot.id, slot);
    if (look.parent && !this.#children.has(look.parent)) this.#children.set(look.parent, []);
    for (const list of this.#listsOf(slot))
      list.splice(list.findLastIndex((other) => this.#precedes(other, slot)) + 1, 0, slot);
    if (look.pinning) this.pinnings[look.pinning]++;
    this.#nrows = Math.min(this.#nrows, look.nrows || Infinity);
    this.#rows = undefined;
  }

  remove(slot: Slot): void {
    const { parent = "" } = slot.look;
    this.slots.delete(slot.snapshot.id);
    for (const list of this.#listsOf(slot)) list.splice(list.indexOf(slot), 1);
    if (this.childrenOf(parent).length === 0) this.#children.delete(parent);
    if (slot.look.pinning) this.pinnings[slot.look.pinning]--;
    if (this.slots.size === 0) this.#nrows = Infinity;
    this.#rows = undefined;
  }

  #listsOf({ look }: Slot): Slot[][] {
    const own = look.position === undefined ? this.#floating : this.#positioned;
    const siblings = this.#children.get(look.parent ?? "");
    return siblings ? [own, siblings] : [own];
  }

  /** Processes stand in the order in which they started. Their ids wrap around, so those only break a tie. */
  #precedes(first: Slot, second: Slot): boolean {
    if (this.groupOf(first) === this.groupOf(second))
      return (first.look.rank ?? Infinity) <= (second.look.rank ?? Infinity);
    if (this.#startOf(first) === this.#startOf(second)) return this.groupOf(first) < this.groupOf(second);
    return this.#startOf(first) < this.#startOf(second);
  }

  #startOf(slot: Slot): number {
    slot.groupStart ??= startOfGroup(this.groupOf(slot));
    return slot.groupStart;
  }

  /** A bar with a position gets that row. The others take the free rows in order, each with its children beneath it. */
  #arrange(): Row[] {
    const { height } = this;
    const rows: Row[] = [];
    let free = 0;
    const place = (slot: Slot, from: number): number => {
      let row = Math.min(from, height);
      while (row < height && rows[row]) row++;
      rows[row] = slot;
      return row;
    };
    const placeFamilies = (slots: readonly Slot[], belongs: (slot: Slot) => boolean): void => {
      for (const slot of slots) {
        if (free >= height) return;
        if (!belongs(slot)) continue;
        free = place(slot, free);
        placeFamilies(this.childrenOf(slot.snapshot.id), isFloating);
      }
    };
    for (const slot of this.#positioned.slice(0, height + 1)) place(slot, Math.abs(slot.look.position ?? 0));
    placeFamilies(this.#floating, ({ look }) => !isFloating(this.slots.get(look.parent ?? "")));
    return rows.length > height ? [...rows.slice(0, height - 1), MORE_HIDDEN] : [...rows];
  }
}

function isFloating(slot: Slot | undefined): boolean {
  return slot !== undefined && slot.look.position === undefined;
}
