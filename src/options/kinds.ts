// The kinds of value that an option can take, and how each is read from text.
import { MAX_WIDTH } from "../format/spec.js";
import { parseAmount } from "../text/amount.js";
import { COLOUR_NAMES } from "../text/colour.js";
import { unescapeBytes } from "../text/unescape.js";
import { graphemes } from "../text/width.js";

export interface Kind<Value = unknown> {
  placeholder: string;
  /** Completes "it must be ...". */
  expected: string;
  /** undefined refuses the text. `divisor` is what k, M and G are powers of. */
  parse(text: string, divisor: number): Value | undefined;
  /** Set where the value may be left out: whether the next word is one. */
  takes?(word: string): boolean;
  /** Bare words that follow belong to the value, and None is a word like any other. */
  isText?: boolean;
  complete?: "file" | "directory" | readonly string[];
}

const BOOLEANS = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));
const MAX_BUFFER = 64 * 1024 * 1024;

const isBooleanWord = (word: string): boolean => /^(?:true|false|1|0|none)$/i.test(word);
const parseBoolean = (word: string): boolean | undefined => BOOLEANS.get(word.trim().toLowerCase());

export const boolean: Kind<boolean> = {
  placeholder: "BOOL",
  expected: "true or false",
  parse: parseBoolean,
  takes: isBooleanWord,
};

export function text(placeholder: string): Kind<string> {
  return { placeholder, expected: "text", parse: (word) => word, isText: true };
}

export function path(complete: "file" | "directory"): Kind<string> {
  const placeholder = complete === "file" ? "FILE" : "DIR";
  return {
    placeholder,
    expected: `the path of a ${complete}, in UTF-8`,
    parse: (word) => (word.isWellFormed() && word) || undefined,
    complete,
  };
}

export function choice<const Name extends string>(placeholder: string, names: readonly Name[]): Kind<Name> {
  const parse = (word: string): Name | undefined =>
    names.find((name) => name.toLowerCase() === word.trim().toLowerCase());
  return { placeholder, expected: `one of ${names.join(", ")}`, parse, complete: names };
}

export function number(placeholder: string, expected: string, accepts: (value: number) => boolean): Kind<number> {
  const parse = (word: string, divisor: number): number | undefined => {
    const value = parseAmount(word, divisor);
    return Number.isFinite(value) && accepts(value) ? value : undefined;
  };
  return { placeholder, expected, parse };
}

export const amount = number("N", "a number such as 1200, 1e6 or 1.5G", () => true);
export const positive = number("N", "a number above 0, such as 1000 or 1.5M", (value) => value > 0);
export const fraction = number("FRACTION", "a number from 0 to 1", (value) => value >= 0 && value <= 1);
export const cells = number("N", "a whole number up to 10,000", (n) => Number.isInteger(n) && Math.abs(n) <= MAX_WIDTH);

export const bufferSize: Kind<number> = {
  placeholder: "BYTES",
  expected: "a size from 1 to 64M",
  parse: (word) => number("", "", (n) => Number.isInteger(n) && n >= 1 && n <= MAX_BUFFER).parse(word, 1024),
};

export const seconds: Kind<number> = {
  placeholder: "SECONDS",
  expected: "a time such as 0.5, 90s, 5m or 1h30m",
  parse(word) {
    const clock = /^(?:([\d.]+)h)?(?:([\d.]+)m)?(?:([\d.]+)s)?(?:([\d.]+)ms)?$/.exec(word.trim() || "?");
    const [, hours = 0, minutes = 0, whole = 0, thousandths = 0] = clock ?? [];
    const value = clock ? +hours * 3600 + +minutes * 60 + +whole + +thousandths / 1000 : Number(word.trim() || "?");
    return value >= 0 && value < Infinity ? value : undefined;
  },
};

/** null is an unknown total, and a string the path of what to measure. */
export const total: Kind<number | string | null> = {
  placeholder: "N|@PATH",
  expected: `${amount.expected}, or @PATH`,
  parse(word, divisor) {
    if (word.startsWith("@")) return word.slice(1) || undefined;
    if (/^\s*(?:inf(?:inity)?|nan)?\s*$/i.test(word)) return null;
    const value = amount.parse(word, divisor);
    return value !== undefined && value < 0 ? null : value;
  },
};

export const scale: Kind<boolean | number> = {
  placeholder: "BOOL|N",
  expected: "true, false or a factor above 0",
  parse: (word) => parseBoolean(word) ?? positive.parse(word, 1000),
  takes: (word) => isBooleanWord(word) || /^[\d.]+(?:e[+-]?\d+)?$/i.test(word),
};

export const glyphs: Kind<boolean | string> = {
  placeholder: "BOOL|GLYPHS",
  expected: 'true, false, or two or more characters from empty to full, such as " .oO"',
  parse: (word) => parseBoolean(word) ?? (graphemes(word).length > 1 ? word : undefined),
  takes: () => true,
};

export const colour: Kind<string> = {
  placeholder: "COLOUR",
  expected: `#rrggbb or one of ${COLOUR_NAMES.join(", ")}`,
  // As in Python, an unknown colour costs only the colour. Whoever draws the bar warns of it.
  parse: (word) => word,
  complete: COLOUR_NAMES,
};

export const delimiter: Kind<Buffer> = {
  placeholder: "TEXT",
  expected: String.raw`one or more characters; write NUL as '\0'`,
  parse: (word) => (word ? unescapeBytes(word) : undefined),
};

export const rate: Kind<number> = {
  ...positive,
  placeholder: "RATE",
  parse: (word, divisor) => positive.parse(word.replace(/\/s$/, ""), divisor),
};

export const processId = number("PID", "the number of one process", (n) => Number.isInteger(n) && n > 0);

export const pattern: Kind<RegExp> = {
  placeholder: "PATTERN",
  expected: String.raw`a JavaScript regular expression, such as '(?<n>\d+) of (?<total>\d+)'`,
  parse(word) {
    try {
      // Python writes a named group as (?P<name>...).
      return word ? new RegExp(word.replaceAll("(?P<", "(?<"), /\\[pP]\{/.test(word) ? "u" : "") : undefined;
    } catch {
      return undefined;
    }
  },
};
