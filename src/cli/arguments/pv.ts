// pv's flags stay errors, since pv counts bytes where we count lines. The error gives our spelling of the whole line.
import { escapeControls } from "../../text/escape.js";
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
  n: ["numeric", "--display lines --mininterval 1 --bar_format '{percentage:.0f}'"],
  c: ["cursor", ""],
  C: ["no-splice", ""],
  d: ["watchfd", "--pid", true],
  o: ["output", "--output", true],
  O: ["sparse", "--sparse"],
  Y: ["sync", "--sync"],
  X: ["discard", "--null"],
  8: ["bits", "--byte_units bits"],
  k: ["si", "--byte_units si"],
  V: ["version", "--version"],
  F: ["format", null, true],
  T: ["buffer-percent", null],
  A: ["last-written", null, true],
  E: ["skip-errors", null],
  K: ["direct-io", null],
  U: ["store-and-forward", null, true],
  R: ["remote", null, true],
  P: ["pidfile", null, true],
};

export interface PvLine {
  message: string;
  /** It names an output or a limit, so copying everything to stdout is not what was wanted. */
  redirects: boolean;
}

/** undefined unless every option that we don't know is one of pv's. */
export function describePvLine(argv: readonly string[]): PvLine | undefined {
  const words = [...argv];
  const found = new Map<string, string>();
  const others: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === "--") others.push(word, ...words.splice(0));
    else if (!looksLikeFlag(word, others.at(-1)) || isKnownOption(word)) others.push(word);
    else if (!takeFlags(word, words, found)) return undefined;
  }
  if (found.size === 0) return undefined;
  const countsBytes = !["l", "0", "d"].some((letter) => found.has(letter)) && !others.includes("--bytes");
  const ours = [...found].map(([letter, value]) => {
    const [, words, takesValue] = FLAGS[letter] as Flag;
    const flag = letter === "s" && found.has("S") ? "--stop_at" : words;
    return flag && takesValue ? `${flag} ${quoted(letter === "d" ? value.replace(/:.*/, "") : value)}` : flag;
  });
  const line = ["tqdm", countsBytes && "--bytes", ...ours, ...others.map(quoted)].filter(Boolean).join(" ");
  const missing = [...found.keys()].filter((letter) => FLAGS[letter]?.[1] === null).map((letter) => `-${letter}`);
  const rest = missing.length > 0 ? ` (for ${missing.join(" ")}, see "Coming from pv" in the recipes)` : "";
  return {
    message: escapeControls(`these are pv's options; write: ${line.slice(0, 1000)}${rest}`),
    redirects: found.has("S") || found.has("o"),
  };
}

/** After one of our options, `-8` is a negative number. */
function looksLikeFlag(word: string, previous = ""): boolean {
  return /^-[^\d.]/.test(word) || (/^-[08]\D*$/.test(word) && !isKnownOption(previous));
}

/** Reads `--size=5`, or a run of letters such as `-lps5`. Returns false if any of it isn't pv's. */
function takeFlags(word: string, rest: string[], found: Map<string, string>): boolean {
  if (word.startsWith("--")) {
    const [, name, inline] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    const [letter, flag] = Object.entries(FLAGS).find(([, [long]]) => long === name) ?? [];
    if (letter) found.set(letter, flag?.[2] ? (inline ?? rest.shift() ?? "") : "");
    return letter !== undefined;
  }
  for (let at = 1; at < word.length; at++) {
    const letter = word.charAt(at);
    if (!Object.hasOwn(FLAGS, letter)) return false;
    const takesValue = FLAGS[letter]?.[2];
    const value = takesValue ? word.slice(at + 1) || (rest.shift() ?? "") : "";
    // `-totl` is a slip for our own -total, not pv's -t -o tl.
    if (/^[osiwHLBDd]$/.test(letter) && at + 1 < word.length && /^[a-z_]+$/.test(value)) return false;
    found.set(letter, value);
    if (takesValue) break;
  }
  return true;
}

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}
