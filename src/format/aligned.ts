// Stacked bars in the default layout, with their labels padded and their bars in the same columns.
import { textWidth } from "../text/width.js";
import { drawBar } from "./bar.js";
import { type MeterState, type MeterStyle, meterFields, shownTotal } from "./fields.js";
import { barShape, formatMeter, LEAST_BAR_WIDTH, withEnding } from "./meter.js";
import { shortened, withShorterPostfix } from "./shorten.js";

/** The columns that each part needs. They only ever grow, so that the bars stay put from frame to frame. */
export interface Alignment {
  label: number;
  /** From the end of the bar on, without the postfix and with it. */
  numbers: number;
  tail: number;
}

const PERCENTAGE = "100%|".length;
const LEAST_LABEL = 8;
/** Room is kept for a rate like this before there is one. */
const USUAL_RATE = 999;
const CACHE_SIZE = 256;
const widthsAtEnd = new Map<string, number>();

export function isAlignable({ barFormat, ncols }: MeterStyle): boolean {
  return !barFormat && (ncols === null || ncols === undefined);
}

export function widthsOf(state: MeterState): Alignment {
  const { desc, r_bar, postfix } = meterFields(state);
  const label = textWidth(labelOf(desc));
  if (!shownTotal(state)) return { label, numbers: 0, tail: 0 };
  const numbers = Math.max(textWidth(r_bar) - textWidth(postfix), widthAtEnd(state));
  return { label, numbers, tail: numbers + textWidth(postfix) };
}

/** The numbers' width once the count has reached the total. */
function widthAtEnd(state: MeterState): number {
  const { total, guess, unit, unitScale, unitDivisor, byteUnits } = state;
  const key = [total, guess, unit, unitScale, unitDivisor, byteUnits].join();
  if (widthsAtEnd.size >= CACHE_SIZE) widthsAtEnd.clear();
  const atEnd = { n: shownTotal(state) ?? 0, rate: USUAL_RATE, total, guess, unit, unitScale, unitDivisor, byteUnits };
  const width = widthsAtEnd.get(key) ?? textWidth(meterFields(atEnd).r_bar);
  widthsAtEnd.set(key, width);
  return width;
}

export function widest(first: Alignment, second: Alignment): Alignment {
  return {
    label: Math.max(first.label, second.label),
    numbers: Math.max(first.numbers, second.numbers),
    tail: Math.max(first.tail, second.tail),
  };
}

/** `formatMeter`, lined up with others. As there, the postfix gives way first, and then the label. */
export function formatAligned(given: MeterState & { ncols: number }, alignment: Alignment): string {
  const room = given.ncols - PERCENTAGE;
  const barWidth = Math.max(LEAST_BAR_WIDTH, room - alignment.label - alignment.tail);
  const labelWidth = Math.min(alignment.label, room - barWidth - alignment.numbers);
  if (labelWidth < Math.min(alignment.label, LEAST_LABEL)) return formatMeter(given);

  const { desc, l_bar, r_bar } = meterFields(withEnding(given));
  const name = labelOf(desc).slice(0, -2);
  const label = name && `${textWidth(name) + 2 > labelWidth ? shortened(name, labelWidth - 2, given) : name}: `;
  const total = shownTotal(given);
  const percentage = total ? l_bar.slice(labelOf(desc).length) : "";
  const padding = labelWidth - textWidth(label) + (total ? PERCENTAGE - percentage.length : 0);
  const start = label + " ".repeat(Math.max(0, padding)) + percentage;
  const layOut = (state: MeterState, width: number): string =>
    total
      ? start +
        drawBar(barShape(state, total), "", width) +
        (state === given ? r_bar : meterFields(withEnding(state)).r_bar)
      : start + formatMeter({ ...state, desc: "", ncols: null });
  const excessOf = (line: string): number => Math.max(0, textWidth(line) - given.ncols);
  const line = layOut(given, barWidth);
  if (excessOf(line) === 0) return line;
  const shorter = withShorterPostfix(given, excessOf(line));
  // No room is kept for the word "failed", which takes it from its own bar.
  const last = layOut(shorter, Math.max(1, barWidth - excessOf(layOut(shorter, barWidth))));
  return excessOf(last) === 0 ? last : formatMeter(given);
}

function labelOf(desc: string): string {
  return desc === "" || desc.endsWith(": ") ? desc : `${desc}: `;
}
