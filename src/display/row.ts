import { closeColour, withoutColour } from "../format/colour.js";
import { harmless } from "../format/harmless.js";
import { formatMeter } from "../format/meter.js";
import type { Snapshot } from "../progress/snapshot.js";
import type { Look } from "./display.js";

/** A meter that is sure to take one row, whatever its format holds. */
export function meterRow(snapshot: Snapshot, style: Look): string {
  let text: string;
  try {
    text = formatMeter({ ...snapshot, ...style });
  } catch {
    // A spec built from other fields can only go wrong at run time.
    text = formatMeter({ ...snapshot, ...style, barFormat: null });
  }
  const row = harmless(text.replace(/[\r\n]+$/, "").replace(/[\t\r\n]/g, " "));
  return style.monochrome ? withoutColour(row) : closeColour(row);
}

/** The same with no escapes, for everywhere but a terminal. */
export function plainRow(snapshot: Snapshot, style: Look): string {
  return meterRow(snapshot, { ...style, monochrome: true });
}
