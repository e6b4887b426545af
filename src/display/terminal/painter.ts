// Between frames the cursor rests past the end of the last row, so that the next character wraps: another program's
// line, or the prompt after a killed process, then lands on a row of its own. If a row above isn't ours, the cursor
// rests on the top row, where the program that draws there expects it.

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
  /** The window's height if the rows are pinned to its bottom, and otherwise 0. */
  pinnedHeight: number;
}

export const NOTHING_PAINTED: Painted = { rows: [], cursor: 0, columns: 0, pinnedHeight: 0 };

export interface Picture {
  live: Rows;
  /** These go on top, and are then no longer ours to change. */
  finished: readonly string[];
  columns: number;
}

export interface Change {
  text: string;
  painted: Painted;
}

/** The text that changes the screen from the last frame to this one. */
export function paint(output: Output, last: Painted, { live, finished, columns }: Picture): Change {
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
  const painted = { rows: live, cursor: restingRow, columns, pinnedHeight: 0 };
  if (restsPastEnd(output, painted) && (text || columns !== last.columns)) text += pastEnd(painted);
  return { text, painted };
}

/** Takes away the `^C` or `^Z` that the terminal may have echoed on the row below the bars. */
export function eraseEcho(output: Output, painted: Painted): string {
  // Whether or not there was an echo, a space leaves the cursor on that row.
  return restsPastEnd(output, painted) ? ` \r\x1b[K${up(1)}${pastEnd(painted)}` : "";
}

/** Goes to the start of an empty row: this one if the cursor is at its start, and the next if it holds a half line. */
export function freshRow(columns: number): string {
  return columns ? `${" ".repeat(columns)}\r\x1b[K` : "";
}

/** Rewrites the cursor's row. Wrapping is off meanwhile, since the window may have narrowed before we are told. */
export function terminalRow(text: string, columns: number): string {
  // In the last column, "erase to the end" would take the last character.
  return `\x1b[?7l\r${text}${fillsRow(text, columns) ? "" : "\x1b[K"}\x1b[?7h\r`;
}

export function up(lines: number): string {
  return lines ? `\x1b[${lines}A` : "";
}

/** The same as `terminalRow` without escapes. */
function paddedRow(before: string, after: string): string {
  const padding = " ".repeat(Math.max(0, textWidth(before) - textWidth(after)));
  return `\r${after}${padding}${after ? "" : "\r"}`;
}

function fillsRow(text: string, columns: number): boolean {
  return columns > 0 && textWidth(text) >= columns;
}

function restsPastEnd({ terminalFd }: Output, { rows, pinnedHeight }: Painted): boolean {
  return terminalFd !== undefined && pinnedHeight === 0 && Boolean(rows.at(-1)) && !rows.includes(null);
}

/** Only writing in the last column takes the cursor past it. */
function pastEnd({ rows, columns }: Painted): string {
  const row = rows.at(-1) ?? "";
  return fillsRow(row, columns) ? `\r${row}` : "\x1b[9999C ";
}

/** Erases rows that a resize may have wrapped onto more lines. */
function eraseWrapped(output: Output, last: Painted, columns: number): string {
  const linesOf = (width: number): number => (output.rewraps ? Math.ceil(width / columns) || 1 : 1);
  let above = last.rows.slice(0, last.cursor).reduce((sum: number, row) => sum + linesOf(textWidth(row ?? "")), 0);
  if (output.rewraps === "all" && restsPastEnd(output, last)) above += linesOf(last.columns) - 1;
  // From the second column: tmux saves the screen to its history when all of it is erased at once.
  return `\r${up(above)}\x1b[K \x1b[J\r`;
}
