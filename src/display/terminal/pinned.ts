// Pinned bars stand on the bottom rows, outside the terminal's scroll region. The cursor stays where the programs'
// output has left it, so that anything from any process scrolls above them.

import { type Change, type Painted, type Picture, terminalRow, up } from "./painter.js";

/** Down one row, scrolling if need be. Unlike a newline, it keeps the cursor's column. */
const INDEX = "\x1bD";

/** Gives the whole window back. Erasing starts a column on, or tmux would save the screen to its history. */
export const UNPIN = keepingCursor("\x1b[r") + keepingCursor("\x1b[K\x1b[C\x1b[J");

/** The text that brings the pinned rows up to date. `last` is undefined if the region has to be set up. */
export function paintPinned(last: Painted | undefined, { live, columns }: Picture, height: number): Change {
  const top = height - live.length;
  const region = last ? "" : INDEX.repeat(live.length) + up(live.length) + keepingCursor(`\x1b[1;${top}r`);
  const rows = live.map((row, index) =>
    row === last?.rows[index] ? "" : `\x1b[${top + index + 1}H${terminalRow(row ?? "", columns)}`,
  );
  return {
    text: region + (rows.some(Boolean) ? keepingCursor(rows.join("")) : ""),
    painted: { rows: live, cursor: 0, columns, pinnedHeight: height },
  };
}

function keepingCursor(text: string): string {
  return `\x1b7${text}\x1b8`;
}
