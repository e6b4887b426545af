import type { TqdmOptions } from "../api/bar/options.js";
import { DISPLAY_NAMES } from "../display/display.js";
import { checkTemplate } from "../format/check-template.js";
import { valueText } from "../format/postfix.js";
import { MAX_WIDTH } from "../format/spec.js";
import { ETA_NAMES } from "../progress/eta/estimator.js";
import { colourCode } from "../text/colour.js";
import { quote } from "../text/escape.js";
import { graphemes } from "../text/width.js";
import { OPTIONS } from "./table.js";

/** What a value must be, and the test for it. */
export type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const ofType = (type: string): Rule => [`a ${type}`, (value) => typeof value === type];
const hasMethod = (value: unknown, name: string): boolean => typeof Object(value)[name] === "function";
const isDisplay = (value: unknown): boolean => DISPLAY_NAMES.some((name) => name === value) || hasMethod(value, "show");

export function numberRule(expected: string, accepts: (value: number) => boolean): Rule {
  return [expected, (value) => typeof value === "number" && accepts(value)];
}

export const [TEXT, FLAG, CALLBACK] = [ofType("string"), ofType("boolean"), ofType("function")];
export const SECONDS = numberRule("a number of seconds, 0 or more", (value) => value >= 0);
export const POSITIVE = numberRule("a number above 0", (value) => value > 0 && value < Infinity);
export const AT_LEAST_ONE = numberRule("a whole number, 1 or more", (n) => n >= 1 && Math.floor(n) === n);
export const SIGNAL: Rule = ["an AbortSignal", (value) => hasMethod(value, "throwIfAborted")];
const CELLS = numberRule(
  OPTIONS.ncols.kind.expected,
  (value) => Number.isInteger(value) && Math.abs(value) <= MAX_WIDTH,
);

const RULES: Readonly<Record<keyof TqdmOptions, Rule>> = {
  desc: TEXT,
  total: ofType("number"),
  initial: numberRule("a finite number", Number.isFinite),
  postfix: ["a string or an object", (value) => typeof value === "string" || typeof value === "object"],
  unit: TEXT,
  unitScale: ["a boolean or a factor", (value) => typeof value === "boolean" || value === 0 || POSITIVE[1](value)],
  unitDivisor: POSITIVE,
  barFormat: TEXT,
  fields: ["an object", (value) => typeof value === "object"],
  ascii: [
    "a boolean, or two or more characters from empty to full",
    (value) => typeof value === "boolean" || (typeof value === "string" && graphemes(value).length > 1),
  ],
  colour: [OPTIONS.colour.kind.expected, (value) => typeof value === "string" && colourCode(value) !== undefined],
  ncols: CELLS,
  nrows: CELLS,
  smoothing: numberRule(OPTIONS.smoothing.kind.expected, (value) => value >= 0 && value <= 1),
  eta: [OPTIONS.eta.kind.expected, (value) => ETA_NAMES.some((name) => name === value)],
  disable: FLAG,
  leave: FLAG,
  position: CELLS,
  delay: SECONDS,
  mininterval: SECONDS,
  maxinterval: SECONDS,
  miniters: numberRule("a number", (value) => !Number.isNaN(value)),
  display: [
    `${OPTIONS.display.kind.expected}, an object with a show method, or a list of these`,
    (value) => [value].flat().every(isDisplay),
  ],
  file: ["an object with a write method", (value) => hasMethod(value, "write")],
  progressFile: TEXT,
  report: TEXT,
  onProgress: CALLBACK,
  captureConsole: FLAG,
  clock: CALLBACK,
  dynamicNcols: FLAG,
  writeBytes: FLAG,
  lockArgs: ["anything", () => true],
};

/** Throws a TypeError that names the first wrong option. */
export function checkOptions(options: TqdmOptions): void {
  if (typeof options !== "object" || options === null) {
    throw new TypeError(`tqdm: the options must be an object such as { desc: "load" }, not ${shown(options)}`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) throw new TypeError(`tqdm: there is no option ${quote(name)}; ${hint(name)}`);
    checkOption(name, value, RULES[name as keyof TqdmOptions]);
  }
  try {
    if (options.barFormat) checkTemplate(options.barFormat, Object.keys(options.fields ?? {}));
  } catch (error) {
    throw new TypeError(`tqdm: barFormat can't be used: ${(error as Error).message}`);
  }
}

/** An option that is left out or null is always right. */
export function checkOption(name: string, value: unknown, rule: Rule): void {
  if (value !== undefined && value !== null) checkValue(name, value, rule);
}

export function checkValue(name: string, value: unknown, [expected, accepts]: Rule): void {
  if (!accepts(value)) throw new TypeError(`tqdm: ${name} must be ${expected}, not ${shown(value)}`);
}

function shown(value: unknown): string {
  return typeof value === "string"
    ? quote(value)
    : typeof value === "bigint"
      ? `${value}n`
      : valueText(value).slice(0, 60);
}

function hint(name: string): string {
  const wanted = name.toLowerCase().replace(/[_-]/g, "").replace("color", "colour").replace("description", "desc");
  const match = Object.keys(RULES).find((known) => known.toLowerCase() === wanted);
  return match ? `write ${match}` : `the options are ${Object.keys(RULES).join(", ")}`;
}
