// pv's flags stay errors, since pv counts bytes where we count lines. The error gives our spelling of the whole line.
import { kindOf } from "../../system/file-kind.js";
import { escapeControls } from "../../text/escape.js";
import { shellWord } from "../../text/shell-word.js";
import { isKnownOption } from "./normalise.js";

/** A long name; our words for it, or null if we have none; and whether a value follows. */
type Flag = readonly [name: string, ours: string | null, takesValue?: true];

const FLAGS: Readonly<Record<string, Flag>> = {
  // The default meter has all these fields.
  p: ["progress", ""],
  t: ["timer", ""],
  e: ["eta", ""],
  r: ["rate", ""],
  b: ["bytes", ""],
  a: ["average-rate", "--smoothing 0"],
  I: ["fineta", "--bar_format '{l_bar}{bar}{r_bar} {eta:%H:%M:%S}'"],
  l: ["line-mode", ""],
  0: ["null", String.raw`--delim '\0'`],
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
  message: string;
  /** The line without pv's flags, but with ours for those that say whether and where data goes. */
  words: string[];
}

/** undefined unless every option that we don't know is one of pv's. */
export function describePvLine(argv: readonly string[]): PvLine | undefined {
  const rest = [...argv];
  const found = new Map<string, string>();
  const others: string[] = [];
  // A name that both have, such as --null, has pv's meaning unless an option is ours alone.
  const isAllPv = argv.every((word) => !isKnownOption(word) || letterOf(word));
  let hasUnknown = false;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === "--") others.push(word, ...rest.splice(0));
    else if (!looksLikeFlag(word, others.at(-1)) || (isKnownOption(word) && !isAllPv)) others.push(word);
    else if (takeFlags(word, rest, found)) hasUnknown ||= !isKnownOption(word);
    else return undefined;
  }
  if (!hasUnknown) return undefined;
  return { message: advice(found, others), words: [...dataOptions(found), ...others] };
}

/** Our options for the flags that say whether and where data goes. */
function dataOptions(found: ReadonlyMap<string, string>): string[] {
  const ours = { o: `--output=${found.get("o")}`, X: "--null", d: `--pid=${found.get("d")}`, S: "--stop_at=" };
  return Object.entries(ours).flatMap(([letter, option]) => (found.has(letter) ? option : []));
}

function advice(found: ReadonlyMap<string, string>, others: readonly string[]): string {
  const countsLines = found.has("l") || found.has("0");
  const needsBytes = !countsLines && !found.has("d") && !others.includes("--bytes");
  const hasSize = found.has("s") || others.includes("--total");
  const ourWordsFor = (letter: string): string | null | undefined => {
    if (letter === "S" && !hasSize) return null;
    if (letter === "n" && found.has("b")) return "--display lines --mininterval 1 --bar_format '{n:.0f}'";
    if ("tr".includes(letter) && found.has("n")) return null;
    if (letter === "f" && found.has("n")) return "";
    return countsLines && "8k".includes(letter) ? "" : FLAGS[letter]?.[1];
  };
  const ours = [...found].flatMap(([letter, value]) => {
    const words = ourWordsFor(letter);
    if (!words) return [];
    if (letter === "s" || letter === "L") return [words, amountFor(value, found)];
    return FLAGS[letter]?.[2] ? [words, shellWord(value)] : [words];
  });
  const line = ["tqdm", ...(needsBytes ? ["--bytes"] : []), ...ours, ...others.map(shellWord)]
    .map((word) => (word === "--total" && found.has("S") ? "--stop_at" : word))
    .join(" ");
  const missing = [...found.keys()].filter((letter) => ourWordsFor(letter) === null).map((letter) => `-${letter}`);
  const note = missing.length > 0 ? ` (for ${missing.join(" ")}, see "Coming from pv" in the recipes)` : "";
  return escapeControls(`these are pv's options; write: ${line.slice(0, 1000)}${note}`);
}

/** One of pv's sizes, as shell text that means the same to us. */
function amountFor(value: string, found: ReadonlyMap<string, string>): string {
  const countsLines = found.has("l") || found.has("0");
  if (value.startsWith("@")) {
    const path = shellWord(value.slice(1));
    // Ours is the size of an archive, and pv's that of the files.
    if (kindOf(value.slice(1)) === "directory")
      return String.raw`"$(find ${path} -type f -printf '%s\n' | awk '{ sum += $1 } END { printf "%.0f", sum }')"`;
    return found.has("S") ? `"$(wc ${countsLines ? "-l" : "-c"} <${path})"` : shellWord(value);
  }
  // pv's K is 1024 unless -k is given. Ours is 1000 for lines and for bits.
  const isOursDecimal = countsLines || found.has("8");
  return shellWord(isOursDecimal && !found.has("k") ? value.replace(/(?<=[\d.][kmgt])b?$/i, "i") : value);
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
    // `-totl` is a slip for our own -total, not pv's -t -o tl.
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
