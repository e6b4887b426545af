// Between frames the cursor rests at the start of the last row. There a resize can't move it off its row, and a prompt
// that follows a killed process lands below the bars. If a row above isn't ours, the cursor rests on the top row, where
// the program that draws there expects it.

import { textWidth } from "../../text/width.js";
import type { Output } from "../display.js";

/** null is a row that isn't ours: another program's bar may stand there. */
type Rows = readonly (string | null)[];

/** What the last frame left on the screen. */
export interface Painted {
  rows: Rows;
  /** The row that the cursor is on. */
  cursor: number;
  /** The window's width at the time; 0 if unknown. */
  columns: number;
}

export const NOTHING_PAINTED: Painted = { rows: [], cursor: 0, columns: 0 };

export interface Picture {
  live: Rows;
  /** These go on top, and are then no longer ours to change. */
  finished: readonly string[];
  columns: number;
}

/** The text that changes the screen from the last frame to this one. */
export function paint(
  output: Output,
  last: Painted,
  { live, finished, columns }: Picture,
): { text: string; painted: Painted } {
  const isNarrowed = columns > 0 && columns < last.columns && last.rows.length > 0;
  let text = isNarrowed ? eraseWrapped(output, last, columns) : "";
  let { rows: old, cursor } = isNarrowed ? NOTHING_PAINTED : last;
  const moveTo = (row: number): void => {
    // A newline scrolls at the bottom of the screen, where "cursor down" would stay put.
    text += row >= cursor ? "\n".repeat(row - cursor) : up(cursor - row);
    cursor = row;
  };

  const rows = [...finished, ...live];
  for (let row = 0; row < Math.max(rows.length, old.length); row++) {
    const before = old[row] ?? null;
    const after = rows[row] ?? null;
    if (before === after && row >= finished.length) continue;
    moveTo(row);
    text += output.isTTY ? terminalRow(after ?? "", columns) : paddedRow(before ?? "", after ?? "");
  }
  const restingRow = live.includes(null) ? 0 : Math.max(0, live.length - 1);
  moveTo(finished.length + restingRow);
  return { text, painted: { rows: live, cursor: restingRow, columns } };
}

/** Rewrites the cursor's row. Wrapping is off meanwhile, since the window may have narrowed before we are told. */
function terminalRow(text: string, columns: number): string {
  // In the last column, "erase to the end" would take the last character.
  const fillsRow = columns > 0 && textWidth(text) >= columns;
  return `\x1b[?7l\r${text}${fillsRow ? "" : "\x1b[K"}\x1b[?7h\r`;
}

/** The same without escapes. */
function paddedRow(before: string, after: string): string {
  const padding = " ".repeat(Math.max(0, textWidth(before) - textWidth(after)));
  return `\r${after}${padding}${after ? "" : "\r"}`;
}

/** Erases rows that a resize may have wrapped onto more lines. */
function eraseWrapped(output: Output, { rows, cursor }: Painted, columns: number): string {
  const linesOf = (row: string | null): number => (output.rewraps ? Math.ceil(textWidth(row ?? "") / columns) || 1 : 1);
  const above = rows.slice(0, cursor).reduce((sum: number, row) => sum + linesOf(row), 0);
  // From the second column: tmux saves the screen to its history when all of it is erased at once.
  return `\r${up(above)}\x1b[K \x1b[J\r`;
}

function up(lines: number): string {
  return lines ? `\x1b[${lines}A` : "";
}
