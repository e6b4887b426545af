import { type Alignment, formatToFit, hasDefaultLayout } from "../format/aligned.js";
import type { MeterStyle, MeterTexts } from "../format/fields.js";
import { formatFor, formatMeter } from "../format/meter.js";
import type { Snapshot } from "../progress/snapshot.js";
import { closeColour, withoutColour } from "../text/colour.js";
import { escapeKeepingColour } from "../text/escape.js";
import { cutToWidth } from "../text/width.js";
import type { Look } from "./display.js";

/** No window is wider. Measuring all of a longer label would only cost time. */
const WIDEST_LABEL = 1000;

export type RowState = Snapshot & Pick<Look, keyof MeterStyle | "monochrome">;

/** Field by field, since spreading or assigning this many would be a tenth of a frame's cost. */
export function rowState(snapshot: Snapshot, look: Look): RowState {
  const { desc } = snapshot;
  return {
    id: snapshot.id,
    desc: desc.length > WIDEST_LABEL ? cutToWidth(desc, Math.max(look.ncols ?? 0, WIDEST_LABEL)) : desc,
    n: snapshot.n,
    total: snapshot.total,
    guess: snapshot.guess,
    fraction: snapshot.fraction,
    basis: snapshot.basis,
    initial: snapshot.initial,
    unit: snapshot.unit,
    unitScale: snapshot.unitScale,
    unitDivisor: snapshot.unitDivisor,
    byteUnits: snapshot.byteUnits,
    elapsed: snapshot.elapsed,
    rate: snapshot.rate,
    remaining: snapshot.remaining,
    status: look.endedAs ?? snapshot.status,
    postfix: snapshot.postfix,
    fields: snapshot.fields,
    segments: snapshot.segments,
    waits: snapshot.waits,
    isSum: snapshot.isSum,
    exact: snapshot.exact,
    ncols: look.ncols,
    nrows: look.nrows,
    ascii: look.ascii,
    barFormat: formatFor(snapshot, look.barFormat),
    colour: look.colour,
    hidesCount: look.hidesCount,
    monochrome: look.monochrome,
  } satisfies Record<keyof RowState, unknown>;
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
export function plainRow(snapshot: Snapshot, look: Look): string {
  return meterRow({ ...snapshot, ...look, monochrome: true });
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
