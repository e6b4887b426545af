import { closeColour } from "../text/colour.js";
import { cutToWidth, textWidth } from "../text/width.js";
import { type BarShape, drawBar, GLYPHS } from "./bar.js";
import {
  type Fields,
  fractionOf,
  hasShare,
  type MeterState,
  type MeterStyle,
  meterFields,
  shownTotal,
} from "./fields.js";
import { formatValue, lookUp, type Value } from "./placeholder.js";
import { postfixText } from "./postfix.js";
import { withShorterDesc, withShorterPostfix } from "./shorten.js";
import { checkedWidth } from "./spec.js";
import { fillTemplate, type Placeholder, parseTemplate } from "./template.js";

const DEFAULT_FORMAT = "{l_bar}{bar}{r_bar}";
const DEFAULT_BAR_WIDTH = 10;
/** A postfix that has to be cut leaves the bar this much. */
export const LEAST_BAR_WIDTH = 10;
/** A format with none of these has no label, bar or numbers to make room for, and is simply cut at its end. */
const SAVED_BY_CUTTING = /\{(?:desc|l_bar|r_bar|bar\})/;

/** The default layouts of work that reports nothing but its time. */
export const TIMED_FORMATS = {
  expected: "{l_bar}{bar}| [{elapsed}<{remaining}{postfix}]",
  labelled: "{desc}: {elapsed}{postfix}",
  plain: "{elapsed}{postfix}",
};

/** The default layout of a count whose percentage rests on something other than its total. */
const ESTIMATED_FORMAT = "{l_bar}{bar}| {n_fmt}{unit} [{elapsed}<{remaining}, {rate_fmt}{postfix}]";

/** One line of meter, in Python tqdm's layout. */
export function formatMeter(given: MeterState): string {
  const state = given.basis ? { ...given, barFormat: formatFor(given, given.barFormat) } : given;
  const width = checkedWidth(Math.max(0, state.ncols ?? 0));
  const line = layOut(state, width);
  if (!width) return line;
  if (textWidth(line) <= width) return closeColour(line);
  // The postfix gives way first, then the bar, then the description, so that the numbers stay.
  const cutsPostfix = SAVED_BY_CUTTING.test(state.barFormat || "{bar}");
  const shorter = cutsPostfix ? shrunk(state, withShorterPostfix, width, LEAST_BAR_WIDTH) : state;
  const shortest = shrunk(shorter, withShorterDesc, width, 1);
  const last = layOut(shortest, width);
  if (textWidth(last) <= width || !showsFailure(state)) return closeColour(cutToWidth(last, width));
  // That the job failed matters more than its rate.
  const room = Math.max(0, width - " failed".length);
  return `${closeColour(cutToWidth(layOut({ ...shortest, status: "done" }, room), room))} failed`.slice(
    room ? 0 : -width,
  );
}

/** A command's row gains a bar for as long as it has a percentage. A format of the user's stays as it is. */
export function formatFor(
  { basis }: Pick<MeterState, "basis">,
  barFormat: MeterStyle["barFormat"],
): MeterStyle["barFormat"] {
  if (!basis || basis === "total") return barFormat;
  return !barFormat ? ESTIMATED_FORMAT : isTimed({ barFormat }) ? TIMED_FORMATS.expected : barFormat;
}

export function isTimed({ barFormat }: MeterStyle): boolean {
  return Object.values(TIMED_FORMATS).includes(barFormat ?? "");
}

/** Whether the meter says `failed` by itself. A format of the user's has `{status}` for that. */
export function showsFailure(state: Pick<MeterState, "status" | "barFormat">): boolean {
  return state.status === "failed" && (!state.barFormat || state.barFormat === ESTIMATED_FORMAT || isTimed(state));
}

function withEnding(state: MeterState): MeterState {
  if (!showsFailure(state)) return state;
  return { ...state, cutPostfix: ["failed", state.cutPostfix ?? postfixText(state)].filter(Boolean).join(", ") };
}

/** Cuts a text until there is room for a bar of this width. A format may pad or omit the text, and then it stays whole. */
function shrunk(
  state: MeterState,
  cut: (state: MeterState, excess: number) => MeterState,
  width: number,
  barWidth: number,
): MeterState {
  const widthOf = (meter: MeterState): number => textWidth(layOut(meter, width, barWidth));
  const before = widthOf(state);
  const shorter = before > width ? cut(state, before - width) : state;
  return widthOf(shorter) < before ? shorter : state;
}

function layOut(state: MeterState, width: number, leastBarWidth = 1): string {
  const fields = meterFields(withEnding(state));
  const total = shownTotal(state);
  const isShare = hasShare(state);
  if (!isShare && !state.barFormat) return counterLine(fields);
  const format = state.barFormat || (state.hidesCount ? TIMED_FORMATS.expected : DEFAULT_FORMAT);
  if (total && state.ncols === 0 && !state.hidesCount) return fields.l_bar.slice(0, -1) + fields.r_bar.slice(1);

  // A width of 0 leaves the bar out.
  if (isShare && state.ncols === 0)
    return layOut({ ...state, ncols: null, barFormat: format.replace("{bar}|", "") }, 0).replace("%|", "%");
  const template = parseTemplate(isShare && !fields.desc ? format.replaceAll("{desc}: ", "") : format);
  const isFill = ({ name }: Placeholder): boolean => name === "fill" && !Object.hasOwn(state.fields ?? {}, name);
  const line = (bar: (spec: string) => string, fill: () => string): string =>
    fillTemplate(template, (placeholder, spec) => {
      if (placeholder.name === "bar") return bar(spec);
      return isFill(placeholder) ? fill() : formatValue(resolve(placeholder, fields, state), placeholder, spec);
    });
  const room = width ? Math.max(leastBarWidth, width - textWidth(line(nothing, nothing))) : DEFAULT_BAR_WIDTH;
  const bar = (spec: string): string => drawBar(barShape(state, total), spec, room);
  const fills = template.filter((part) => typeof part !== "string" && isFill(part)).length;
  if (fills === 0) return line(bar, nothing);
  return line(bar, spreading(width ? Math.max(0, width - textWidth(line(bar, nothing))) : fills, fills));
}

function nothing(): string {
  return "";
}

/** Each call gives the next of `parts` runs of spaces, which together are `width` wide. */
function spreading(width: number, parts: number): () => string {
  let part = 0;
  return () => " ".repeat(Math.floor((width + part++) / parts));
}

function counterLine({ desc, n_fmt, unit, elapsed, rate_fmt, postfix }: Fields): string {
  const label = desc && `${desc}: `;
  return `${label}${n_fmt}${unit} [${elapsed}, ${rate_fmt}${postfix}]`;
}

export function barShape(state: MeterState, total: number | null): BarShape {
  const { ascii, colour, segments } = state;
  if (!hasShare(state)) return { fraction: 0, glyphs: GLYPHS.b, colour };
  const glyphs = ascii === true ? GLYPHS.a : ascii || GLYPHS.u;
  return { fraction: fractionOf(state), glyphs, colour, parts: segments && total ? { segments, total } : undefined };
}

function resolve({ name, path }: Placeholder, fields: Fields, state: MeterState): Value {
  const isUsers = Object.hasOwn(state.fields ?? {}, name) || !Object.hasOwn(fields, name);
  if (isUsers) return lookUp(state.fields, [name, ...path]);
  const value = fields[name as keyof Fields];
  if (path.length === 0) return value;
  return lookUp(name === "postfix" ? state.postfix : value, path);
}
