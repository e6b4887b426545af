// Pinned bars stand on the bottom rows, outside the terminal's scroll region. The cursor stays where the programs'
// output has left it, so that anything from any process scrolls above them.

import { type Rows, type Traits, terminalRow, up } from "./in-place.js";

/** A scroll region needs two rows, and pinned bars take half of the window at most. */
export const LEAST_PINNED_WINDOW = 4;
/** Down one row, scrolling if need be. Unlike a newline, it keeps the cursor's column. */
const INDEX = "\x1bD";
const WHOLE_WINDOW = keepingCursor("\x1b[r");

/** Inserts a space and deletes it again. That changes nothing, except that a full row wraps. */
const WRAP_IF_FULL = "\x1b[4h \x1b[4l\b\x1b[P";

/** Gives the whole window back, and erases the rows below the cursor's. */
export function unpin(traits: Traits): string {
  return finishRow(traits) + WHOLE_WINDOW + INDEX + keepingCursor("\r\x1b[J") + up(1);
}

/** Sets the region up each time, since any program may have reset it or cleared the screen. */
export function drawPinned(traits: Traits, rows: Rows, columns: number, height: number): string {
  const top = height - rows.length;
  const makeRoom = finishRow(traits) + WHOLE_WINDOW + INDEX.repeat(rows.length) + up(rows.length);
  const bars = rows.map((row, index) => `\x1b[${top + index + 1}H${terminalRow(row ?? "", columns)}`);
  // Another program may be in the middle of some coloured text. Restoring the cursor restores its colour too.
  return makeRoom + keepingCursor(`\x1b[1;${top}r\x1b[m${bars.join("")}`);
}

/**
 * A terminal wraps a full row only at the next character, and forgets to once the cursor is moved. That character would
 * then overwrite the row's last one. Only tmux is known to step back from the last column as this needs.
 */
function finishRow({ isTmux }: Traits): string {
  return isTmux ? WRAP_IF_FULL : "";
}

function keepingCursor(text: string): string {
  return `\x1b7${text}\x1b8`;
}
