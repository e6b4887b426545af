import { textWidth } from "../../text/width.js";
import type { Output } from "../display.js";

/** undefined is a row that isn't ours: another program's bar may stand there. */
export type Rows = readonly (string | undefined)[];

/**
 * Turns rows into the text that changes the screen from the last frame to this one.
 *
 * Between frames the cursor rests at the start of the last row. There a resize can't move it off its row, and a
 * prompt that follows a killed process lands below the bars. If a row above isn't ours, it rests on the top row,
 * where that row's owner expects it.
 */
export class Painter {
  readonly #output: Output;
  #painted: Rows = [];
  #cursor = 0;

  constructor(output: Output) {
    this.#output = output;
  }

  /** `finished` rows go on top and are then no longer ours to change. */
  frame(live: Rows, finished: readonly string[] = []): string {
    const rows = [...finished, ...live];
    let text = "";
    for (let row = 0; row < Math.max(rows.length, this.#painted.length); row++) {
      const [before, after] = [this.#painted[row], rows[row]];
      if (before !== after || row < finished.length) text += this.#moveTo(row) + this.#overwrite(before, after);
    }
    const rest = live.includes(undefined) ? 0 : Math.max(0, live.length - 1);
    text += this.#moveTo(finished.length + rest);
    this.#painted = live;
    this.#cursor = rest;
    return text;
  }

  get rowsToErase(): number {
    return this.#painted.length > 0 ? this.#cursor + 1 : 0;
  }

  /** How far above the cursor a painted row is. */
  rowsUp(row: number): number | undefined {
    return this.#painted[row] !== undefined && row <= this.#cursor ? this.#cursor - row : undefined;
  }

  /** Erases rows that a resize may have wrapped onto more lines. */
  wipe(columns: number): string {
    if (this.#painted.length === 0) return "";
    const linesOf = (row = ""): number => (this.#output.rewraps ? Math.ceil(textWidth(row) / columns) || 1 : 1);
    const above = this.#painted.slice(0, this.#cursor).reduce((sum: number, row) => sum + linesOf(row), 0);
    this.#painted = [];
    this.#cursor = 0;
    return eraseRows(above + 1);
  }

  #moveTo(row: number): string {
    const distance = row - this.#cursor;
    this.#cursor = row;
    // A newline scrolls at the bottom of the screen, where "cursor down" would stay put.
    return distance >= 0 ? "\n".repeat(distance) : up(-distance);
  }

  #overwrite(before = "", after = ""): string {
    const { isTTY, columns } = this.#output;
    if (!isTTY) {
      const padding = " ".repeat(Math.max(0, textWidth(before) - textWidth(after)));
      return `\r${after}${padding}${after ? "" : "\r"}`;
    }
    return terminalRow(after, Boolean(columns && textWidth(after) >= columns));
  }
}

/** Rewrites the cursor's row. Wrapping is off meanwhile, since the window may have narrowed before we are told. */
export function terminalRow(text: string, fillsRow = false): string {
  // In the last column, "erase to the end" would take the last character.
  return `\x1b[?7l\r${text}${fillsRow ? "" : "\x1b[K"}\x1b[?7h\r`;
}

/** Erases this many rows, up from the cursor's, and all below. */
export function eraseRows(rows: number): string {
  // From the second column: tmux saves the screen to its history when all of it is erased at once.
  return rows > 0 ? `\r${up(rows - 1)}\x1b[K \x1b[J\r` : "";
}

export function up(lines: number): string {
  return lines ? `\x1b[${lines}A` : "";
}
