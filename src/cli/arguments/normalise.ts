// Turns every spelling that Python tqdm's command accepts into `--name=value`, and separates the options, the operands
// and the command.
import { boolean, glyphs, type Kind } from "../../options/kinds.js";
import { flagOf, OPTION_NAMES, OPTIONS } from "../../options/table.js";
import type { Facts } from "./facts.js";
import { isCommand, isCopyable, isMissingPath } from "./operands.js";

export interface Line {
  options: string[];
  operands: string[];
  /** The words after `-x`. */
  command?: string[];
  /** The first operand, its index among the words, and the flag of the option right before it, if there is one. */
  first?: { word: string; at: number; after: string | undefined };
  /** A word that was taken for the rest of a label, but may have been meant as an input. */
  missingPath?: string;
}

const KINDS = new Map(OPTION_NAMES.map((name) => [flagOf(name), OPTIONS[name].kind]));
const SWITCHES = ["--help", "--h", "--version", "--v"];

export function normalise(words: readonly string[], facts: Facts): Line {
  const line: Line = { options: [], operands: [] };
  const rest = [...words];
  let lastFlag: string | undefined;
  let areOptionsOver = false;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (areOptionsOver || !looksLikeOption(word)) {
      line.first ??= { word, at: words.length - rest.length - 1, after: lastFlag };
      line.operands.push(word);
    } else if (word === "--") {
      areOptionsOver = true;
      lastFlag = undefined;
    } else if (word === "-x") {
      return { ...line, command: rest[0] === "--" ? rest.slice(1) : rest };
    } else {
      lastFlag = flagIn(word);
      const option = takeOption(word, rest, facts);
      const moreText = kindOfFlag(lastFlag)?.isText ? takeMoreText(rest, line.operands.length > 0, facts) : [];
      line.options.push([option, ...moreText].join(" "));
      line.missingPath ??= moreText.find((text) => isMissingPath(text, facts));
    }
  }
  return line;
}

export function kindOfFlag(flag: string | undefined): Kind | undefined {
  return KINDS.get(flag ?? "");
}

export function isUnknownOption(word: string): boolean {
  return looksLikeOption(word) && !isKnownOption(word);
}

export function isKnownOption(word: string): boolean {
  return looksLikeOption(word) && (KINDS.has(flagIn(word)) || SWITCHES.includes(flagIn(word)));
}

/** Takes the option's value from the front of `rest`. */
function takeOption(word: string, rest: string[], facts: Facts): string {
  const flag = flagIn(word);
  const kind = kindOfFlag(flag);
  if (SWITCHES.includes(flag)) return flag;
  const inline = word.includes("=") ? word.slice(word.indexOf("=") + 1) : undefined;
  if (!kind) {
    // The next word may be this option's value, and must then not pass for an input.
    if (inline === undefined && isBare(rest[0])) rest.shift();
    return word;
  }
  let value = inline ?? takeValue(kind, rest, facts);
  // As from `--pid $(pgrep gzip)`.
  while (flag === "--pid" && /^\d+$/.test(rest[0] ?? "")) value += `,${rest.shift()}`;
  return `${flag}=${value}`;
}

function takeValue(kind: Kind, rest: string[], facts: Facts): string {
  // An option with nothing after it is what `--total $UNSET` comes to.
  const absent = kind.takes ? "true" : "";
  return isValue(kind, rest, facts) ? (rest.shift() ?? "") : absent;
}

function isValue(kind: Kind, [word, following = ""]: readonly string[], facts: Facts): boolean {
  if (word === undefined || word === "--" || isKnownOption(word)) return false;
  // `--ascii -x` names two glyphs, unless a command follows.
  if (word === "-x" && isCommand(following, facts)) return false;
  if (!kind.takes) return true;
  if (word === "-" || /^--[a-z]/i.test(word) || !kind.takes(word)) return false;
  return kind !== glyphs || Boolean(boolean.takes?.(word)) || !isCopyable(word, facts);
}

/** `--desc two words` or `--desc copy FILE`? A word is text only if data is piped in and there is no such file. */
function takeMoreText(rest: string[], hasFiles: boolean, facts: Facts): string[] {
  const isText = (word: string | undefined): boolean =>
    isBare(word) && facts.stdin === "pipe" && !isCopyable(word, facts);
  const taken: string[] = [];
  while (rest[0] === "-" ? !hasFiles && isText(rest[1]) : isText(rest[0])) taken.push(rest.shift() ?? "");
  return taken;
}

/** The option in a word, spelt as the table spells it. */
export function flagIn(word: string): string {
  const flag = `--${(word.split("=")[0] ?? "").replace(/^--?/, "").replaceAll("-", "_")}`;
  return flag === "--color" ? "--colour" : flag;
}

function looksLikeOption(word: string): boolean {
  return word.startsWith("-") && word !== "-";
}

function isBare(word: string | undefined): word is string {
  return word !== undefined && (!looksLikeOption(word) || /^-[\d.]/.test(word));
}
