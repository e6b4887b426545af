import { type Alignment, formatToFit, hasDefaultLayout } from "../format/aligned.js";
import type { MeterTexts } from "../format/fields.js";
import { formatMeter } from "../format/meter.js";
import type { Snapshot } from "../progress/snapshot.js";
import { closeColour, withoutColour } from "../text/colour.js";
import { escapeKeepingColour } from "../text/escape.js";
import { cutToWidth } from "../text/width.js";
import type { Look } from "./display.js";

/** No window is wider. Measuring all of a longer label would only cost time. */
const WIDEST_LABEL = 1000;

export type RowState = Snapshot & Look;

export function rowState(snapshot: Snapshot, look: Look): RowState {
  // A spread of two objects is several times slower.
  const state: RowState = Object.assign({}, snapshot, look);
  state.status = look.endedAs ?? snapshot.status;
  if (state.desc.length > WIDEST_LABEL) state.desc = cutToWidth(state.desc, Math.max(look.ncols ?? 0, WIDEST_LABEL));
  return state;
}

/** The row for a window of this many columns; 0 is an unknown width. */
export function fittedRow(state: RowState, texts: MeterTexts, columns: number, alignment?: Alignment): string {
  if (!columns) return meterRow(state);
  // The last column stays free unless asked for: some terminals wrap on reaching it.
  const ncols = Math.min(state.ncols ?? Math.max(1, columns - 1), columns);
  const row = hasDefaultLayout(state) ? formatToFit(state, texts, ncols, alignment) : undefined;
  if (row !== undefined) return state.monochrome ? withoutColour(row) : closeColour(row);
  return closeColour(cutToWidth(meterRow({ ...state, ncols }), columns));
}

/** A row with no escapes, for everywhere but a terminal. */
export function plainRow(snapshot: Snapshot, style: Look): string {
  return meterRow({ ...snapshot, ...style, monochrome: true });
}

/** A meter that is sure to take one row, whatever its format holds. */
function meterRow(state: RowState): string {
  let text: string;
  try {
    text = formatMeter(state);
  } catch {
    // A spec built from other fields can only go wrong at run time.
    text = formatMeter({ ...state, barFormat: null });
  }
  const row = escapeKeepingColour(text.replace(/[\r\n]+$/, "").replace(/[\t\r\n]/g, " "));
  return state.monochrome ? withoutColour(row) : closeColour(row);
}
