// The default layout for a window: lined up with other bars, and without the fields that there is no room for.
import { textWidth } from "../text/width.js";
import { drawBar } from "./bar.js";
import { type MeterState, type MeterStyle, type MeterTexts, shownTotal } from "./fields.js";
import { barShape, LEAST_BAR_WIDTH } from "./meter.js";
import { shortened } from "./shorten.js";

export const ALIGNED_PARTS = ["label", "counts", "elapsed", "remaining", "rate", "postfix"] as const;

/** The columns that each part needs. They only ever grow, so that the bars stay put from frame to frame. */
export type Alignment = Record<(typeof ALIGNED_PARTS)[number], number>;

const UNALIGNED: Alignment = { label: 0, counts: 0, elapsed: 0, remaining: 0, rate: 0, postfix: 0 };
/** A label is cut to this before a field is dropped for it. */
const LEAST_LABEL = 8;
/** The fields that a meter can do without, the least useful first. */
const OPTIONAL = ["rate", "elapsed", "counts", "bar", "label"] as const;

export function hasDefaultLayout({ barFormat, ncols }: MeterStyle): boolean {
  return !barFormat && (ncols === null || ncols === undefined);
}

/** Room is kept for the count at its end, and for a time and a rate before there are any. */
export function widthsOf(state: MeterState, texts: MeterTexts): Alignment {
  const label = textWidth(texts.label);
  if (!shownTotal(state)) return { ...UNALIGNED, label };
  const widths = {
    label,
    counts: texts.counts.length + Math.max(0, texts.total_fmt.length - texts.n_fmt.length),
    elapsed: texts.elapsed.length,
    remaining: Math.max(texts.remaining.length, "00:00".length),
    rate: Math.max(textWidth(texts.rate_fmt), "999.99/s".length + textWidth(texts.unit)),
    postfix: textWidth(texts.postfix),
  };
  return state.hidesCount ? { ...widths, counts: 0, rate: 0 } : widths;
}

/** The same object as `first` if that is wide enough. */
export function widest(first: Alignment | undefined, second: Alignment): Alignment {
  if (!first) return second;
  if (ALIGNED_PARTS.every((part) => first[part] >= second[part])) return first;
  return Object.fromEntries(ALIGNED_PARTS.map((part) => [part, Math.max(first[part], second[part])])) as Alignment;
}

/** Python's line where that fits and stands alone. undefined if not even the last field fits. */
export function formatToFit(
  state: MeterState,
  texts: MeterTexts,
  width: number,
  alignment?: Alignment,
): string | undefined {
  let line = alignment && layOut(state, texts, width, alignment, []);
  for (let dropped = 0; line === undefined && dropped <= OPTIONAL.length; dropped++)
    line = layOut(state, texts, width, UNALIGNED, OPTIONAL.slice(0, dropped));
  return line;
}

/** The postfix gives way first, then the bar, and then the label. A lined-up bar keeps its width. */
function layOut(
  state: MeterState,
  texts: MeterTexts,
  width: number,
  columns: Alignment,
  dropped: readonly (typeof OPTIONAL)[number][],
): string | undefined {
  const total = shownTotal(state);
  const keeps = (field: (typeof OPTIONAL)[number]): boolean => !dropped.includes(field);
  const hasBar = Boolean(total) && keeps("bar");
  const elapsed = keeps("elapsed") ? texts.elapsed.padStart(total ? columns.elapsed : 0) : "";
  const times = total ? `${elapsed}<${texts.remaining.padStart(columns.remaining)}` : elapsed;
  const hidesCount = Boolean(total && state.hidesCount);
  const rate =
    keeps("rate") && !hidesCount
      ? `, ${spaces(total ? columns.rate - textWidth(texts.rate_fmt) : 0)}${texts.rate_fmt}`
      : "";
  // A row with no count keeps the columns of the others' count and rate free, so that its bar is as wide as theirs.
  const countText = (hidesCount ? "" : texts.counts).padStart(columns.counts);
  const counts = total && keeps("counts") && countText ? ` ${countText}` : "";
  const unusedRate = hidesCount && columns.rate ? ", ".length + columns.rate : 0;
  const start = total ? texts.percentage + (hasBar ? "|" : "") : texts.n_fmt + texts.unit;
  const numbers = `${hasBar ? "|" : ""}${counts} [${times}${rate}`;
  // That the job failed matters more than any field.
  const ending = state.status !== "failed" ? "" : times ? ", failed" : "failed";
  const label = keeps("label") ? (total ? texts.label : texts.desc && `${texts.desc}: `) : "";

  const room = width - textWidth(start + numbers) - "]".length;
  const wanted = { label: Math.max(columns.label, textWidth(label)), postfix: textWidth(texts.postfix) };
  const leastBar = !hasBar ? 0 : columns === UNALIGNED ? 1 : LEAST_BAR_WIDTH;
  const labelWidth = Math.min(wanted.label, room - Math.max(leastBar, ending.length + Math.min(leastBar, 1)));
  if (labelWidth < Math.min(wanted.label, LEAST_LABEL)) return undefined;
  const free = room - labelWidth;
  const postfixRoom = dropped.length > 0 ? 0 : free - ending.length - (hasBar ? LEAST_BAR_WIDTH : 0);
  const postfix =
    wanted.postfix <= postfixRoom
      ? texts.postfix
      : postfixRoom > ", ...".length
        ? shortened(texts.postfix, postfixRoom, state)
        : "";
  const linedUp = columns === UNALIGNED ? free : Math.max(LEAST_BAR_WIDTH, free - columns.postfix - unusedRate);
  const barWidth = Math.min(linedUp, free - ending.length - textWidth(postfix));

  const name = textWidth(label) > labelWidth ? `${shortened(label.slice(0, -2), labelWidth - 2, state)}: ` : label;
  const bar = hasBar ? drawBar(barShape(state, total), "", barWidth) : "";
  const padding = spaces(columns.label ? labelWidth - textWidth(name) : 0);
  return `${name}${padding}${start}${bar}${numbers}${ending}${postfix}]`.replace(/ \[\]$/, "");
}

function spaces(count: number): string {
  return " ".repeat(Math.max(0, count));
}
