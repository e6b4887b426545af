// The kinds of value that an option can take: how each is read from text, and what the library accepts for it.
import { DISPLAY_NAMES } from "../display/display.js";
import { MAX_WIDTH } from "../format/spec.js";
import { isValidName, LONGEST_NAME_BYTES } from "../progress/earlier/name.js";
import { attempt } from "../system/attempt.js";
import { parseAmount, parseDuration } from "../text/amount.js";
import { COLOUR_NAMES, colourCode } from "../text/colour.js";
import { unescapeBytes } from "../text/unescape.js";
import { graphemes } from "../text/width.js";
import { FINITE, FLAG, NUMBER, numberRule, ofType, POSITIVE, type Rule, SECONDS, TEXT } from "./rules.js";

export interface Kind<Value = unknown> {
  placeholder: string;
  /** Completes "it must be ...". */
  expected: string;
  /** undefined refuses the text. `divisor` is what k, M and G are powers of. */
  parse(text: string, divisor: number): Value | undefined;
  /** Set where the value may be left out: whether the next word is one. */
  takes?(word: string): boolean;
  /** The value may be left out, and is then empty. */
  isOptional?: boolean;
  /** Bare words that follow belong to the value, and None is a word like any other. */
  isText?: boolean;
  complete?: "file" | "directory" | readonly string[];
}

/** A kind that the library takes too, as a value rather than as text. */
export interface SharedKind<Value = unknown> extends Kind<Value> {
  rule: Rule;
}

const BOOLEANS = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));

const isBooleanWord = (word: string): boolean => /^(?:true|false|1|0|none)$/i.test(word);
const parseBoolean = (word: string): boolean | undefined => BOOLEANS.get(word.trim().toLowerCase());

export const boolean: SharedKind<boolean> = {
  placeholder: "BOOL",
  expected: "true or false",
  parse: parseBoolean,
  takes: isBooleanWord,
  rule: FLAG,
};

export function text(placeholder: string, rule = TEXT): SharedKind<string> {
  return { placeholder, expected: "text", parse: (word) => word, isText: true, rule };
}

export function path(complete: "file" | "directory"): SharedKind<string> {
  const placeholder = complete === "file" ? "FILE" : "DIR";
  const parse = (word: string): string | undefined => (word.isWellFormed() && word) || undefined;
  return { placeholder, expected: `the path of a ${complete}, in UTF-8`, parse, complete, rule: TEXT };
}

/** Unlike the meter's own files, the data's may have any name. */
export const dataPath: Kind<string> = {
  placeholder: "PATH",
  expected: "the path of a file or a device",
  parse: (word) => word || undefined,
  complete: "file",
};

export function choice<const Name extends string>(placeholder: string, names: readonly Name[]): SharedKind<Name> {
  const parse = (word: string): Name | undefined =>
    names.find((name) => name.toLowerCase() === word.trim().toLowerCase());
  const expected = `one of ${names.join(", ")}`;
  return { placeholder, expected, parse, complete: names, rule: [expected, (value) => names.includes(value as Name)] };
}

function number(placeholder: string, expected: string, accepts: (value: number) => boolean): SharedKind<number> {
  const parse = (word: string, divisor: number): number | undefined => {
    const value = parseAmount(word, divisor);
    return Number.isFinite(value) && accepts(value) ? value : undefined;
  };
  return { placeholder, expected, parse, rule: numberRule(expected, accepts) };
}

export const amount = { ...number("N", "a number such as 1200, 1e6 or 1.5G", () => true), rule: FINITE };
export const threshold = { ...amount, rule: NUMBER };
export const positive = { ...number("N", "a number above 0, such as 1000 or 1.5M", POSITIVE[1]), rule: POSITIVE };
export const fraction = number("FRACTION", "a number from 0 to 1", (value) => value >= 0 && value <= 1);
export const cells = number("N", "a whole number up to 10,000", (n) => Number.isInteger(n) && Math.abs(n) <= MAX_WIDTH);
export const limit = number("N", "a number, 0 or more, such as 1000 or 4G", (n) => n >= 0);

/** A name may hold spaces. Between numbers, spaces count as commas, as from `"$(pgrep gzip)"`. */
export const processes: Kind<(number | string)[]> = {
  placeholder: "PID|NAME,...",
  expected: "the numbers or names of processes, with commas between them",
  parse(word) {
    const parts = word.split(",").flatMap((part) => (/^[\s\d]*$/.test(part) ? part.split(/\s+/) : part.trim()));
    const targets = parts.filter(Boolean).map((part) => (Number.isNaN(Number(part)) ? part : Number(part)));
    const isValid = (target: number | string): boolean =>
      typeof target === "string" ? !target.startsWith("-") : Number.isInteger(target) && target > 0;
    return targets.length > 0 && targets.every(isValid) ? [...new Set(targets)] : undefined;
  },
};

const size = number("BYTES", "a whole number of bytes, such as 4096 or 1M", (n) => Number.isInteger(n) && n >= 1);
export const bufferSize: Kind<number> = { ...size, parse: (word) => size.parse(word, 1024) };

/** A number of bytes, or a share of the file that is being replaced. */
export const minimumSize: Kind<{ bytes: number } | { share: number }> = {
  placeholder: "SIZE|N%",
  expected: "a size such as 10M, or a share of the old file such as 50%",
  parse(word, divisor) {
    const isShare = word.trim().endsWith("%");
    const value = limit.parse(word.trim().replace(/%$/, ""), divisor);
    if (value === undefined) return undefined;
    return isShare ? { share: value / 100 } : { bytes: value };
  },
};

export const shellLine: Kind<string> = {
  placeholder: "LINE",
  expected: "a line for the shell, in quotes",
  parse: (word) => (word.trim() ? word : undefined),
};

export const rate: Kind<number> = {
  ...positive,
  placeholder: "RATE",
  parse: (word, divisor) => positive.parse(word.replace(/\/s$/, ""), divisor),
};

export const seconds: SharedKind<number> = {
  placeholder: "SECONDS",
  expected: "a time such as 0.5, 90s, 5m, 1h30m or 1d",
  parse: (word) => [parseDuration(word)].find((value) => value >= 0 && value < Infinity),
  rule: SECONDS,
};

/** null is an unknown total, and a list the paths of what to measure. In the text, NUL parts one `@PATH` from the next. */
export const total: SharedKind<number | string[] | null> = {
  placeholder: "N|@PATH",
  expected: `${amount.expected}, or @PATH`,
  parse(word, divisor) {
    const paths = word.slice(1).split("\0@");
    if (word.startsWith("@")) return paths.includes("") ? undefined : paths;
    if (/^\s*(?:inf(?:inity)?|nan)?\s*$/i.test(word)) return null;
    const value = amount.parse(word, divisor);
    return value !== undefined && value < 0 ? null : value;
  },
  rule: ofType("number"),
};

const NAME = `a name of 1 to ${LONGEST_NAME_BYTES} bytes`;
export const runName: SharedKind<string> = {
  placeholder: "NAME",
  expected: NAME,
  parse: (word) => (isValidName(word) ? word : undefined),
  rule: [NAME, (value) => typeof value === "string" && isValidName(value)],
};

export const postfix = text("TEXT", ["a string or an object", (value) => ["string", "object"].includes(typeof value)]);

export const scale: SharedKind<boolean | number> = {
  placeholder: "BOOL|N",
  expected: "true, false or a factor above 0",
  parse: (word) => parseBoolean(word) ?? positive.parse(word, 1000),
  takes: (word) => isBooleanWord(word) || /^[\d.]+(?:e[+-]?\d+)?$/i.test(word),
  rule: ["a boolean or a factor", (value) => typeof value === "boolean" || value === 0 || POSITIVE[1](value)],
};

const isGlyphs = (value: unknown): value is string => typeof value === "string" && graphemes(value).length > 1;
const GLYPHS = 'true, false, or two or more characters from empty to full, such as " .oO"';
export const glyphs: SharedKind<boolean | string> = {
  placeholder: "BOOL|GLYPHS",
  expected: GLYPHS,
  parse: (word) => parseBoolean(word) ?? (isGlyphs(word) ? word : undefined),
  takes: () => true,
  rule: [GLYPHS, (value) => typeof value === "boolean" || isGlyphs(value)],
};

const COLOURS = `#rrggbb or one of ${COLOUR_NAMES.join(", ")}`;
export const colour: SharedKind<string> = {
  placeholder: "COLOUR",
  expected: COLOURS,
  // As in Python, an unknown colour costs the command only the colour, and a warning.
  parse: (word) => word,
  complete: COLOUR_NAMES,
  rule: [COLOURS, (value) => typeof value === "string" && colourCode(value) !== undefined],
};

const displayName = choice("NAME", DISPLAY_NAMES);
const isDisplay = (value: unknown): boolean => displayName.rule[1](value) || typeof Object(value).show === "function";
export const display: typeof displayName = {
  ...displayName,
  rule: [
    `${displayName.expected}, an object with a show method, or a list of these`,
    (value) => [value].flat().every(isDisplay),
  ],
};

export const delimiter: Kind<Buffer> = {
  placeholder: "TEXT",
  expected: String.raw`one or more characters; write NUL as '\0'`,
  parse: (word) => (word ? unescapeBytes(word) : undefined),
};

export const pattern: Kind<RegExp> = {
  placeholder: "PATTERN",
  expected: String.raw`a JavaScript regular expression, such as '(?<n>\d+) of (?<total>\d+)'`,
  // Python writes a named group as (?P<name>...).
  parse: (word) =>
    word ? attempt(() => new RegExp(word.replaceAll("(?P<", "(?<"), /\\[pP]\{/.test(word) ? "u" : "")) : undefined,
};
