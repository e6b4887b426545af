import { NEARLY, type Snapshot } from "../progress/snapshot.js";
import { escapeKeepingColour } from "../text/escape.js";
import { fixed, plainNumber } from "./float.js";
import { numberValue } from "./placeholder.js";
import { postfixText } from "./postfix.js";
import { formatBytes, formatDuration, formatSize } from "./quantities.js";

/** How a meter is laid out. */
export interface MeterStyle {
  /** The whole line's width. 0 leaves out the bar; unset gives a bar of 10 and no limit. */
  ncols?: number | null | undefined;
  nrows?: number | null | undefined;
  /** True for ASCII, or the bar's glyphs from empty to full. */
  ascii?: boolean | string | null | undefined;
  barFormat?: string | null | undefined;
  colour?: string | null | undefined;
  /** @internal The count is a sum of weights, so the default layout leaves it and its rate out. */
  hidesCount?: boolean | undefined;
}

type Optional<T> = { [Key in keyof T]?: T[Key] | null | undefined };

/** What `formatMeter` draws. A snapshot is one. Without `rate` and `remaining`, the run's mean gives them. */
export interface MeterState extends MeterStyle, Optional<Omit<Snapshot, "n">> {
  n: number;
  /** @internal The text to show in place of the postfix. */
  cutPostfix?: string;
}

type Share = Pick<MeterState, "total" | "guess" | "fraction" | "basis">;

export type MeterTexts = ReturnType<typeof meterTexts>;
export type Fields = ReturnType<typeof meterFields>;

const YEAR_9999 = 253_402_200_000_000;

/** The parts of the default layout. */
export function meterTexts(state: MeterState, measured = measures(state)) {
  const { n, total, rate, inverse, remaining, exact, elapsed, percentage } = measured;
  const unit = unitOf(state);
  const desc = escapeKeepingColour(state.desc ?? "");
  const postfix = escapeKeepingColour(state.cutPostfix ?? postfixText(state));
  const about = isGuessing(state) ? "~" : "";
  const suffix = state.byteUnits ? unit : "";
  const n_fmt = exact && !hasPrefixes(state) ? exact : amountText(n, state);
  const total_fmt = total === null ? "?" : about + amountText(total, state);
  return {
    desc,
    label: desc === "" || desc.endsWith(": ") ? desc : `${desc}: `,
    percentage: hasShare(state)
      ? `${(about + wholePercent(percentage, percentage < 100 || n < (total ?? 0))).padStart(3)}%`
      : "",
    n_fmt,
    total_fmt,
    counts: `${n_fmt}${suffix}/${total_fmt}${total === null ? "" : suffix}`,
    elapsed: formatDuration(elapsed),
    remaining: remaining === null ? "?" : about + formatDuration(remaining),
    unit,
    rate_fmt: inverse !== null && inverse > 1 ? inverseText(inverse, state) : rateText(rate, state),
    postfix: postfix && `, ${postfix}`,
  };
}

/** Every built-in field of a format but `bar`, under Python's names. */
export function meterFields(state: MeterState) {
  const measured = measures(state);
  const { n, total, rate, inverse, remaining, exact, elapsed, percentage } = measured;
  const text = meterTexts(state, measured);
  const isShare = hasShare(state);
  return {
    // Not `...text`: adding this many keys after a spread makes V8 ten times slower here.
    n_fmt: text.n_fmt,
    total_fmt: text.total_fmt,
    elapsed: text.elapsed,
    remaining: text.remaining,
    rate_noinv_fmt: rateText(rate, state),
    rate_inv_fmt: inverseText(inverse, state),
    postfix: text.postfix,
    desc: text.desc,
    unit: text.unit,
    rate_fmt: text.rate_fmt,
    l_bar: `${text.label}${text.percentage}|`,
    r_bar: `| ${text.counts} [${text.elapsed}<${text.remaining}, ${text.rate_fmt}${text.postfix}]`,
    n: !exact ? numberValue(n) : /^-?\d+$/.test(exact) ? BigInt(exact) : Number(exact),
    total: total === null || (knownTotal(state.total) === null && isGuessing(state)) ? null : numberValue(total),
    initial: numberValue(state.initial ?? 0),
    percentage: isShare ? percentage : 0n,
    elapsed_s: elapsed,
    remaining_s: isShare && remaining !== null ? remaining : 0n,
    rate: inverse !== null && inverse > 1 ? inverse : rate,
    rate_noinv: rate,
    rate_inv: inverse,
    eta: isShare && remaining !== null ? new Date(Math.min(Date.now() + remaining * 1000, YEAR_9999)) : null,
    status: state.status ?? "running",
    unit_divisor: numberValue(state.unitDivisor ?? 1000),
    ncols: typeof state.ncols === "number" ? numberValue(state.ncols) : null,
    nrows: typeof state.nrows === "number" ? numberValue(state.nrows) : null,
    colour: state.colour ? escapeKeepingColour(state.colour) : null,
  };
}

function unitOf({ byteUnits, unit }: MeterState): string {
  if (!byteUnits) return escapeKeepingColour(unit ?? "it");
  return byteUnits === "bits" ? "b" : "B";
}

function hasPrefixes({ unitScale, byteUnits }: MeterState): boolean {
  return unitScale === true || unitScale === 1 || Boolean(byteUnits);
}

function amountText(value: number, state: MeterState): string {
  if (state.byteUnits) return formatBytes(value, state.byteUnits);
  return hasPrefixes(state) ? formatSize(value, state.unitDivisor ?? 1000) : plainNumber(value);
}

function rateText(rate: number | null, state: MeterState): string {
  return `${rate && state.byteUnits ? amountText(rate, state) : speedText(rate, state)}${unitOf(state)}/s`;
}

function inverseText(inverse: number | null, state: MeterState): string {
  return `${speedText(inverse, state)}s/${unitOf(state)}`;
}

function speedText(value: number | null, state: MeterState): string {
  if (!value) return "?";
  return hasPrefixes(state) ? formatSize(value) : fixed(value, 2).padStart(5);
}

/** 100% is kept for work that is complete. */
function wholePercent(percentage: number, unfinished: boolean): string {
  return fixed(unfinished ? Math.min(percentage, 99) : percentage, 0);
}

export function knownTotal(total: number | null | undefined): number | null {
  return typeof total === "number" && total >= 0 && total < Infinity ? total : null;
}

/** What the bar is measured against: the total, or else the guess that stands in for it. */
export function shownTotal(state: Share): number | null {
  if (state.fraction === undefined) return knownTotal(state.total) ?? knownTotal(state.guess);
  return state.basis ? knownTotal(state.total) : null;
}

/** Whether the meter has a percentage and a bar. A command's row may have them without a total. */
export function hasShare(state: Share): boolean {
  return Boolean(state.basis || shownTotal(state));
}

function isGuessing(state: MeterState): boolean {
  if (state.status === "done") return false;
  return state.basis ? state.basis !== "total" : knownTotal(state.total) === null && hasShare(state);
}

function isEstimated({ basis }: Share): boolean {
  return Boolean(basis) && basis !== "total";
}

/** How much of the bar is full. Never all of it by a guess. */
export function fractionOf(state: MeterState): number {
  if (isEstimated(state)) return state.fraction ?? 0;
  return Math.min(state.n / (shownTotal(state) || Infinity), isGuessing(state) ? NEARLY : Infinity);
}

/** Rounded down. The tiny addition keeps 0.29, which is 28.999... in binary, from showing as 28. */
export function wholePercentOf(state: MeterState): number {
  return Math.floor(100 * fractionOf(state) + 1e-9);
}

/** The state's numbers in the unit that is shown. */
function measures(state: MeterState) {
  const factor = typeof state.unitScale === "number" && state.unitScale !== 0 ? state.unitScale : 1;
  const elapsed = state.elapsed ?? 0;
  const given = shownTotal(state);
  const n = state.n * factor;
  const total = given === null ? null : given * factor;
  // Python leaves `initial` unscaled here. A live bar always gives its rate, so it never shows that.
  const mean = elapsed ? (n - (state.initial ?? 0)) / elapsed : null;
  // In a snapshot, which has a status, a rate of null is one that isn't known yet.
  const rate = typeof state.rate === "number" ? state.rate * factor : state.rate === null && state.status ? null : mean;
  const exact = factor === 1 ? state.exact : undefined;
  // Without a total Python shows 00:00 once there is a rate.
  const byRate = !rate ? null : total ? Math.max(0, total - n) / rate : 0;
  const remaining = state.remaining === undefined || !hasShare(state) ? byRate : state.remaining;
  const inverse = rate ? 1 / (state.byteUnits === "bits" ? rate * 8 : rate) : null;
  const share = total ? Math.min(n / total, isGuessing(state) ? NEARLY : Infinity) : 0;
  const percentage = (isEstimated(state) ? (state.fraction ?? 0) : share) * 100;
  return { n, total, rate, inverse, remaining, exact, elapsed, percentage };
}
