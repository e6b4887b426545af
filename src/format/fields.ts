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
}

type Optional<T> = { [Key in keyof T]?: T[Key] | null | undefined };

/** What `formatMeter` draws. A snapshot is one. Without `rate` and `remaining`, the run's mean gives them. */
export interface MeterState extends MeterStyle, Optional<Omit<Snapshot, "n">> {
  n: number;
  /** @internal The text to show in place of the postfix. */
  cutPostfix?: string;
}

export type Fields = ReturnType<typeof meterFields>;

const YEAR_9999 = 253_402_200_000_000;

/** Every built-in field of a format but `bar`, under Python's names. */
export function meterFields(state: MeterState) {
  const { n, total, rate, remaining, exact, elapsed } = measures(state);
  const { byteUnits } = state;
  const unit = byteUnits ? (byteUnits === "bits" ? "b" : "B") : escapeKeepingColour(state.unit ?? "it");
  const desc = escapeKeepingColour(state.desc ?? "");
  const divisor = state.unitDivisor ?? 1000;
  const prefixed = state.unitScale === true || state.unitScale === 1 || Boolean(byteUnits);

  const amount = (value: number): string =>
    byteUnits ? formatBytes(value, byteUnits) : prefixed ? formatSize(value, divisor) : plainNumber(value);
  const speed = (value: number | null): string =>
    !value ? "?" : prefixed ? formatSize(value) : fixed(value, 2).padStart(5);
  const inverse = rate ? 1 / (byteUnits === "bits" ? rate * 8 : rate) : null;
  const isSlow = inverse !== null && inverse > 1;
  const postfix = escapeKeepingColour(state.cutPostfix ?? postfixText(state));
  const isGuess = isGuessing(state);
  const about = isGuess ? "~" : "";
  const percentage = total ? Math.min(n / total, isGuess ? NEARLY : Infinity) * 100 : 0;

  const text = {
    n_fmt: exact && !prefixed ? exact : amount(n),
    total_fmt: total === null ? "?" : about + amount(total),
    elapsed: formatDuration(elapsed),
    remaining: remaining === null ? "?" : about + formatDuration(remaining),
    rate_noinv_fmt: `${rate && byteUnits ? amount(rate) : speed(rate)}${unit}/s`,
    rate_inv_fmt: `${speed(inverse)}s/${unit}`,
    postfix: postfix && `, ${postfix}`,
  };
  const rate_fmt = isSlow ? text.rate_inv_fmt : text.rate_noinv_fmt;
  const suffix = byteUnits ? unit : "";
  const label = desc === "" || desc.endsWith(": ") ? desc : `${desc}: `;
  return {
    // Not `...text`: adding this many keys after a spread makes V8 ten times slower here.
    n_fmt: text.n_fmt,
    total_fmt: text.total_fmt,
    elapsed: text.elapsed,
    remaining: text.remaining,
    rate_noinv_fmt: text.rate_noinv_fmt,
    rate_inv_fmt: text.rate_inv_fmt,
    postfix: text.postfix,
    desc,
    unit,
    rate_fmt,
    l_bar: `${label}${total ? `${(about + wholePercent(percentage, n < total)).padStart(3)}%` : ""}|`,
    r_bar: `| ${text.n_fmt}${suffix}/${text.total_fmt}${total === null ? "" : suffix} [${text.elapsed}<${text.remaining}, ${rate_fmt}${text.postfix}]`,
    n: !exact ? numberValue(n) : /^-?\d+$/.test(exact) ? BigInt(exact) : Number(exact),
    total: total === null || isGuess ? null : numberValue(total),
    initial: numberValue(state.initial ?? 0),
    percentage: total ? percentage : 0n,
    elapsed_s: elapsed,
    remaining_s: total && remaining !== null ? remaining : 0n,
    rate: isSlow ? inverse : rate,
    rate_noinv: rate,
    rate_inv: inverse,
    eta: total && remaining !== null ? new Date(Math.min(Date.now() + remaining * 1000, YEAR_9999)) : null,
    status: state.status ?? "running",
    unit_divisor: numberValue(divisor),
    ncols: typeof state.ncols === "number" ? numberValue(state.ncols) : null,
    nrows: typeof state.nrows === "number" ? numberValue(state.nrows) : null,
    colour: state.colour ? escapeKeepingColour(state.colour) : null,
  };
}

/** 100% is kept for work that is complete. */
function wholePercent(percentage: number, unfinished: boolean): string {
  return fixed(unfinished ? Math.min(percentage, 99) : percentage, 0);
}

export function knownTotal(total: number | null | undefined): number | null {
  return typeof total === "number" && total >= 0 && total < Infinity ? total : null;
}

/** What the bar is measured against: the total, or else the guess that stands in for it. */
export function shownTotal({ total, guess }: Pick<MeterState, "total" | "guess">): number | null {
  return knownTotal(total) ?? knownTotal(guess);
}

function isGuessing(state: MeterState): boolean {
  return knownTotal(state.total) === null && Boolean(shownTotal(state)) && state.status !== "done";
}

/** How much of the bar is full. Never all of it by a guess. */
export function fractionOf(state: MeterState): number {
  return Math.min(state.n / (shownTotal(state) || Infinity), isGuessing(state) ? NEARLY : Infinity);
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
  const remaining = state.remaining === undefined || !total ? byRate : state.remaining;
  return { n, total, rate, remaining, exact, elapsed };
}
