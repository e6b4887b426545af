// Bars that are drawn in place stand right below the last text.
//
// Between frames the cursor rests past the end of the last row, so that the next character wraps: another program's
// line, or the prompt after a killed process, then lands on a row of its own. If a row above isn't ours, the cursor
// rests on the top row, where the program that draws there expects it.

import { textWidth } from "../../text/width.js";
import type { Output } from "../display.js";

/** null is a row that isn't ours: another program's bar may stand there. */
export type Rows = readonly (string | null)[];

/** What kind of output the bars are on. */
export type Traits = Pick<Output, "isTTY" | "terminalFd" | "rewraps" | "isTmux">;

export interface Picture {
  live: Rows;
  /** These go on top, and are then no longer ours to change. */
  finished: readonly string[];
}

/** The text that changes the rows from `old` to the picture's. */
export function drawInPlace(traits: Traits, old: Rows, { live, finished }: Picture, columns: number): string {
  let text = "";
  let cursor = restingRow(old);
  const moveTo = (row: number): void => {
    // A newline scrolls at the bottom of the screen, where "cursor down" would stay put.
    text += row >= cursor ? "\n".repeat(row - cursor) : up(cursor - row);
    cursor = row;
  };

  const rows = finished.length > 0 ? [...finished, ...live] : live;
  for (let row = 0; row < Math.max(rows.length, old.length); row++) {
    const before = old[row] ?? null;
    const after = rows[row] ?? null;
    if (before === after && row >= finished.length) continue;
    moveTo(row);
    text += traits.isTTY ? terminalRow(after ?? "", columns) : paddedRow(before ?? "", after ?? "");
  }
  moveTo(finished.length + restingRow(live));
  return text && restsPastEnd(traits, live) ? text + pastEnd(live, columns) : text;
}

/** Takes away the `^C` or `^Z` that the terminal may have echoed on the row below the bars. */
export function eraseEcho(traits: Traits, rows: Rows, columns: number): string {
  // Whether or not there was an echo, a space leaves the cursor on that row.
  return restsPastEnd(traits, rows) ? ` \r\x1b[K${up(1)}${pastEnd(rows, columns)}` : "";
}

/** Erases rows that were drawn for another width. */
export function eraseResized(traits: Traits, rows: Rows, oldColumns: number, columns: number): string {
  // From the second column: tmux saves the screen to its history when all of it is erased at once.
  return `\r${up(linesAboveCursor(traits, rows, oldColumns, columns))}\x1b[K \x1b[J\r`;
}

/** How many lines the rows take above the cursor's, once a narrower window has wrapped them. */
export function linesAboveCursor(traits: Traits, rows: Rows, oldColumns: number, columns: number): number {
  const linesOf = (width: number): number => (traits.rewraps && columns ? Math.ceil(width / columns) || 1 : 1);
  const above = rows.slice(0, restingRow(rows)).reduce((sum: number, row) => sum + linesOf(textWidth(row ?? "")), 0);
  return traits.rewraps === "all" && restsPastEnd(traits, rows) ? above + linesOf(oldColumns) - 1 : above;
}

/** The row that the cursor is on between frames. */
export function restingRow(rows: Rows): number {
  return rows.includes(null) ? 0 : Math.max(0, rows.length - 1);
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

function restsPastEnd({ terminalFd }: Traits, rows: Rows): boolean {
  return terminalFd !== undefined && Boolean(rows.at(-1)) && !rows.includes(null);
}

/** Only writing in the last column takes the cursor past it. */
function pastEnd(rows: Rows, columns: number): string {
  const row = rows.at(-1) ?? "";
  return fillsRow(row, columns) ? `\r${row}` : "\x1b[9999C ";
}
