import { type Alignment, formatAligned } from "../format/aligned.js";
import { formatMeter } from "../format/meter.js";
import type { Snapshot } from "../progress/snapshot.js";
import { closeColour, withoutColour } from "../text/colour.js";
import { escapeKeepingColour } from "../text/escape.js";
import { cutToWidth } from "../text/width.js";
import type { Look } from "./display.js";

/** A meter that is sure to take one row, whatever its format holds. */
function meterRow(snapshot: Snapshot, style: Look, alignment?: Alignment): string {
  const { ncols } = style;
  // A spread of two objects is several times slower.
  const state = Object.assign({}, snapshot, style);
  let text: string;
  try {
    text = alignment && ncols ? formatAligned(Object.assign(state, { ncols }), alignment) : formatMeter(state);
  } catch {
    // A spec built from other fields can only go wrong at run time.
    text = formatMeter({ ...state, barFormat: null });
  }
  const row = escapeKeepingColour(text.replace(/[\r\n]+$/, "").replace(/[\t\r\n]/g, " "));
  return style.monochrome ? withoutColour(row) : closeColour(row);
}

/** The row for a window of this many columns; 0 is an unknown width. */
export function fittedRow(snapshot: Snapshot, look: Look, columns: number, alignment?: Alignment): string {
  if (!columns) return meterRow(snapshot, look);
  // The last column stays free unless asked for: some terminals wrap on reaching it.
  const ncols = Math.min(look.ncols ?? Math.max(1, columns - 1), columns);
  return closeColour(cutToWidth(meterRow(snapshot, { ...look, ncols }, alignment), columns));
}

/** A row with no escapes, for everywhere but a terminal. */
export function plainRow(snapshot: Snapshot, style: Look): string {
  return meterRow(snapshot, { ...style, monochrome: true });
}
