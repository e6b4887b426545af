// Finds what may be reports of progress in a line. Whether to believe them is the detector's job.
import { parseClockTime } from "../../text/amount.js";

export interface Shape {
  n: number;
  total: number;
  /** undefined for a plain count. */
  unit: "%" | "B" | "s" | undefined;
  /** The word with a colon, or the bracket, that stands before the figure. */
  label: string;
  /** The same for all reports of one thing. */
  key: string;
}

/** What earlier lines have said about later ones. */
export interface Headers {
  /** The longest of ffmpeg's `Duration:` lines, one for each input. */
  duration?: number;
  /** ffmpeg has begun to report, so a later `Duration:` is another run's. */
  hasTime?: boolean;
  hasCurlTable?: boolean;
}

const NUMBER = String.raw`(\d{1,3}(?:,\d{3})+|\d+(?:\.\d+)?)`;
const SIZE_UNIT = "( ?(?:[kKMGTP]i?B?|B|[bB]ytes))?";
// A number inside a name, a path, a date, a version or a time of day is not a figure.
const WORD_START = String.raw`(?<![\w/+-]|\w[.,]|\d:)`;
const WORD_END = String.raw`(?![\w/]|[.,:-]\d)`;
const PAIR = `${NUMBER}${SIZE_UNIT}(?: */ *| of )${NUMBER}${SIZE_UNIT}(%)?`;
const SHAPES = new RegExp(`${WORD_START}(?:${PAIR}|${NUMBER} ?%)${WORD_END}`, "g");
/** Far quicker than `shapesIn`, and true for every line in which that finds a figure outside curl's table. */
export const MAY_HOLD_SHAPE = /%|\/ *\d| of \d|time=|Duration: /;

/** Among enough random bytes, some figure is bound to rise. */
const BINARY = /[\0-\x06\x0e-\x1a\x1c-\x1f]/;
const LABEL = /([a-z]+[:=]|[[(|]) *$/i;
const LONGEST_LABEL = 40;
/** The words before a figure that rises without being progress: a number of attempts, or the coverage of tests. */
const NO_PROGRESS = /\b(?:try|tries|trying|coverage)\W*$|\b(?:retry|retries|retrying|attempts?)\b(?![\s:=#]*\d)[^/]*$/i;
const PREFIXES = "KMGTP";

const DURATION = /^ *Duration: (\d+:\d\d:\d\d(?:\.\d+)?)/;
const TIME = /time=(\d+:\d\d:\d\d(?:\.\d+)?)/;
const OVERRUN_SECONDS = 2;
const CURL_HEADING = /% Total +% Received/;
const CURL_ROW = /^ *(\d{1,3})(?: +[\d.]+[kMGTP]?){7} /;

export function headersAfter(line: string, headers: Headers): Headers {
  const duration = DURATION.exec(line)?.[1];
  const longest = (!headers.hasTime && headers.duration) || 0;
  if (duration) return { ...headers, duration: Math.max(longest, parseClockTime(duration)), hasTime: false };
  if (longest && TIME.test(line)) return { ...headers, hasTime: true };
  return CURL_HEADING.test(line) ? { ...headers, hasCurlTable: true } : headers;
}

export function shapesIn(line: string, { duration, hasCurlTable }: Headers): Shape[] {
  if (BINARY.test(line)) return [];
  const time = duration && TIME.exec(line)?.[1];
  if (duration && time) return [timeShape(parseClockTime(time), duration)];
  const percent = hasCurlTable && CURL_ROW.exec(line)?.[1];
  if (percent) return [shapeOf(Number(percent), 100, "%", "curl")];
  return [...line.matchAll(SHAPES)]
    .flatMap((match) => shapeIn(match, line.slice(Math.max(0, match.index - LONGEST_LABEL), match.index)) ?? [])
    .filter(({ n, total }) => total > 0 && total < Infinity && n <= total);
}

function shapeIn(match: RegExpExecArray, before: string): Shape | undefined {
  const [, n = "", nUnit, total = "", totalUnit, percentSign, percent] = match;
  const label = LABEL.exec(before)?.[1] ?? "";
  if (NO_PROGRESS.test(before)) return undefined;
  if (percent) return shapeOf(sizeOf(percent), 100, "%", label);
  // In `400/1000 kB` the unit is that of both numbers. In `512/5.0M` it isn't.
  const sharedUnit = totalUnit?.startsWith(" ") ? totalUnit : undefined;
  const unit = percentSign ? "%" : nUnit || totalUnit ? "B" : undefined;
  return shapeOf(sizeOf(n, nUnit ?? sharedUnit), sizeOf(total, totalUnit), unit, label);
}

/** An output is often a moment longer than its input. One that is much longer, as after a filter, has passed its total. */
function timeShape(time: number, duration: number): Shape {
  return shapeOf(time > duration + OVERRUN_SECONDS ? time : Math.min(time, duration), duration, "s", "time=");
}

function shapeOf(n: number, total: number, unit: Shape["unit"], label: string): Shape {
  return { n, total, unit, label, key: `${label} ${total} ${unit}` };
}

/** Programs differ on whether M is 1000² or 1024². The share is the same either way. */
function sizeOf(digits: string, unit = "B"): number {
  const power = PREFIXES.indexOf(unit.trim().charAt(0).toUpperCase()) + 1;
  return Number(digits.replaceAll(",", "")) * 1024 ** power;
}
