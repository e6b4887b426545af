import type { Look } from "../display.js";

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
