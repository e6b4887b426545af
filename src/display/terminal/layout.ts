import type { Frame, Look } from "../display.js";

export const MORE_HIDDEN = Symbol("more hidden");

export type Layout<Slot> = (Slot | typeof MORE_HIDDEN | undefined)[];

/** Gives each bar a row: its position if it has one, or else the first free row, in the order of `floating`. */
export function arrange<Slot extends { look: Look }>(
  positioned: Iterable<Slot>,
  floating: Iterable<Slot>,
  height: number,
): Layout<Slot> {
  const rows: Layout<Slot> = [];
  const place = (slot: Slot, from: number): void => {
    let row = Math.min(from, height);
    while (row < height && rows[row]) row++;
    rows[row] = slot;
  };
  for (const slot of positioned) place(slot, Math.abs(slot.look.position ?? 0));
  for (const slot of floating) place(slot, 0);
  return rows.length > height ? [...rows.slice(0, height - 1), MORE_HIDDEN] : [...rows];
}

/** Puts each bar's children straight beneath it. Otherwise the order stays. */
export function withChildrenBeneath<Slot extends Frame>(slots: readonly Slot[]): readonly Slot[] {
  if (!slots.some(({ look }) => look.parent)) return slots;
  const children = new Map(slots.map(({ snapshot }) => [snapshot.id, [] as Slot[]]));
  const roots: Slot[] = [];
  for (const slot of slots) (children.get(slot.look.parent ?? "") ?? roots).push(slot);
  const family = (slot: Slot): Slot[] => [slot, ...(children.get(slot.snapshot.id) ?? []).flatMap(family)];
  return roots.flatMap(family);
}
