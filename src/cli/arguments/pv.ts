// pv's flags stay errors, since pv counts bytes where we count lines. The error gives our spelling of the whole line.
import { shellWord } from "../../text/shell-word.js";
import type { Facts } from "./facts.js";
import { isKnownOption } from "./normalise.js";

/** A long name; our option for it with any fixed value, or null if we have none; and whether a value follows. */
type Flag = readonly [name: string, ours: string | null, takesValue?: true];

const FLAGS: Readonly<Record<string, Flag>> = {
  // The default meter has all these fields.
  p: ["progress", ""],
  t: ["timer", ""],
  e: ["eta", ""],
  r: ["rate", ""],
  b: ["bytes", ""],
  a: ["average-rate", "--smoothing 0"],
  I: ["fineta", "--bar_format {l_bar}{bar}{r_bar} {eta:%H:%M:%S}"],
  l: ["line-mode", ""],
  0: ["null", String.raw`--delim \0`],
  s: ["size", "--total", true],
  S: ["stop-at-size", ""],
  N: ["name", "--desc", true],
  L: ["rate-limit", "--rate_limit", true],
  B: ["buffer-size", "--buf_size", true],
  W: ["wait", "--wait"],
  D: ["delay-start", "--delay", true],
  i: ["interval", "--mininterval", true],
  w: ["width", "--ncols", true],
  H: ["height", "--nrows", true],
  f: ["force", "--display bar"],
  q: ["quiet", "--disable"],
  n: ["numeric", "--display percent"],
  c: ["cursor", ""],
  C: ["no-splice", ""],
  d: ["watchfd", "--pid", true],
  o: ["output", "--output", true],
  O: ["sparse", "--sparse"],
  Y: ["sync", "--sync"],
  X: ["discard", "--null"],
  8: ["bits", "--byte_units bits"],
  k: ["si", "--byte_units si"],
  v: ["stats", "--stats"],
  V: ["version", "--version"],
  F: ["format", null, true],
  T: ["buffer-percent", null],
  A: ["last-written", null, true],
  E: ["skip-errors", null],
  K: ["direct-io", null],
  U: ["store-and-forward", null, true],
  R: ["remote", null, true],
  P: ["pidfile", null, true],
  Q: ["query", null, true],
  Z: ["error-skip-block", null, true],
  g: ["gauge", null],
  m: ["average-rate-window", null, true],
  u: ["bar-style", null, true],
  x: ["extra-display", null, true],
};

export interface PvLine {
  advice: string;
  /** The line that the advice gives, as a shell would split it. */
  words: string[];
  /** The given words that aren't pv's. */
  otherWords: string[];
}

/** A word of ours, or shell text that computes a number. */
type Word = string | { typed: string };

/** undefined unless every option that we don't know is one of pv's. */
export function translatePv(argv: readonly string[], facts: Facts): PvLine | undefined {
  const rest = [...argv];
  const found = new Map<string, string>();
  const others: string[] = [];
  // A name that both have, such as --null, has pv's meaning unless an option is ours alone.
  const isAllPv = argv.every((word) => !isKnownOption(word) || letterOf(word));
  let hasUnknown = false;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--" || word === "-x") others.push(word, ...rest.splice(0));
    else if (!looksLikeFlag(word, others.at(-1)) || (isKnownOption(word) && !isAllPv)) others.push(word);
    else if (takeFlags(word, rest, found)) hasUnknown ||= !isKnownOption(word);
    else return undefined;
  }
  return hasUnknown ? translate(found, others, facts) : undefined;
}

function translate(found: ReadonlyMap<string, string>, otherWords: string[], facts: Facts): PvLine {
  const countsLines = found.has("l") || found.has("0");
  const needsBytes = !countsLines && !found.has("d") && !otherWords.includes("--bytes");
  const hasSize = found.has("s") || otherWords.includes("--total");
  const ourOptionsFor = (letter: string): string | null | undefined => {
    if (letter === "S" && !hasSize) return null;
    if (letter === "n" && found.has("b")) return "--display lines --mininterval 1 --bar_format {n:.0f}";
    if ("tr".includes(letter) && found.has("n")) return null;
    if (letter === "f" && found.has("n")) return "";
    return countsLines && "8k".includes(letter) ? "" : FLAGS[letter]?.[1];
  };
  const ours = [...found].flatMap(([letter, value]): Word[] => {
    const options = ourOptionsFor(letter);
    if (!options) return [];
    if (letter === "s" || letter === "L") return [options, amountFor(value, found, facts)];
    if (FLAGS[letter]?.[2]) return [options, value];
    // A fixed value may hold spaces, so the text is split only next to a flag.
    return options.split(/ (?=--)|(?<=--\w+) /);
  });
  const line = [...(needsBytes ? ["--bytes"] : []), ...ours, ...otherWords].map((word) =>
    word === "--total" && found.has("S") ? "--stop_at" : word,
  );
  const typed = line.map((word) => (typeof word === "string" ? shellWord(word) : word.typed));
  const missing = [...found.keys()].filter((letter) => ourOptionsFor(letter) === null).map((letter) => `-${letter}`);
  const note = missing.length > 0 ? ` (for ${missing.join(" ")}, see "Coming from pv" in the recipes)` : "";
  return {
    advice: `these are pv's options; write: ${["tqdm", ...typed].join(" ")}${note}`,
    words: line.map((word) => (typeof word === "string" ? word : "1")),
    otherWords,
  };
}

/** One of pv's sizes, as a word that means the same to us. */
function amountFor(value: string, found: ReadonlyMap<string, string>, facts: Facts): Word {
  const countsLines = found.has("l") || found.has("0");
  if (value.startsWith("@")) {
    const path = shellWord(value.slice(1));
    // Ours is the size of an archive, and pv's that of the files.
    if (facts.kindOf(value.slice(1)) === "directory")
      return {
        typed: String.raw`"$(find ${path} -type f -printf '%s\n' | awk '{ sum += $1 } END { printf "%.0f", sum }')"`,
      };
    return found.has("S") ? { typed: `"$(wc ${countsLines ? "-l" : "-c"} <${path})"` } : value;
  }
  // pv's K is 1024 unless -k is given. Ours is 1000 for lines and for bits.
  const isOursDecimal = countsLines || found.has("8");
  return isOursDecimal && !found.has("k") ? value.replace(/(?<=[\d.][kmgt])b?$/i, "i") : value;
}

/** After one of our options, `-8` is a negative number. */
function looksLikeFlag(word: string, previous = ""): boolean {
  return /^-[^\d.]/.test(word) || (/^-[08]\D*$/.test(word) && !isKnownOption(previous));
}

/** Reads `--size=5`, or a run of letters such as `-lps5`. Returns false if any of it isn't pv's. */
function takeFlags(word: string, rest: string[], found: Map<string, string>): boolean {
  if (word.startsWith("--")) {
    const letter = letterOf(word);
    const inline = /=(.*)/s.exec(word)?.[1];
    if (letter) add(found, letter, FLAGS[letter]?.[2] ? (inline ?? rest.shift() ?? "") : "");
    return letter !== undefined;
  }
  for (let at = 1; at < word.length; at++) {
    const letter = word.charAt(at);
    if (!Object.hasOwn(FLAGS, letter)) return false;
    const takesValue = FLAGS[letter]?.[2];
    const value = takesValue ? word.slice(at + 1) || (rest.shift() ?? "") : "";
    // `-totl` is a typo for our own -total, not pv's -t -o tl.
    if (/^[osiwHLBDdmZ]$/.test(letter) && at + 1 < word.length && /^[a-z_]+$/.test(value)) return false;
    add(found, letter, value);
    if (takesValue) break;
  }
  return true;
}

function add(found: Map<string, string>, letter: string, value: string): void {
  // -d takes PID:FD, and may be repeated.
  found.set(letter, letter === "d" ? [found.get("d"), value.replace(/:.*/, "")].filter(Boolean).join() : value);
}

/** The letter for one of pv's long options. */
function letterOf(word: string): string | undefined {
  return Object.keys(FLAGS).find((letter) => `--${FLAGS[letter]?.[0]}` === word.split("=")[0]);
}
