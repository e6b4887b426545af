import type { Look } from "../display.js";

export const MORE_HIDDEN = Symbol("more hidden");

export type Layout<Slot> = (Slot | typeof MORE_HIDDEN | undefined)[];

/** Gives each bar a row: pinned ones their position, the others the free rows from the top. Costs a screenful. */
export function arrange<Slot extends { look: Look }>(
  pinned: Iterable<Slot>,
  floating: Iterable<Slot>,
  height: number,
): Layout<Slot> {
  const rows: Layout<Slot> = [];
  const place = (slot: Slot, from: number): void => {
    let row = Math.min(from, height);
    while (row < height && rows[row]) row++;
    rows[row] = slot;
  };
  for (const slot of pinned) place(slot, Math.abs(slot.look.position ?? 0));

  const candidates: Slot[] = [];
  for (const slot of floating) if (candidates.push(slot) > height) break;
  candidates.sort((a, b) => (a.look.rank ?? Number.MAX_VALUE) - (b.look.rank ?? Number.MAX_VALUE));
  for (const slot of candidates) place(slot, 0);

  return rows.length > height ? [...rows.slice(0, height - 1), MORE_HIDDEN] : [...rows];
}
