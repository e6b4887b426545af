// Python tqdm's command accepts more spellings than commander does. This turns them all into `--name=value`.
import { boolean, glyphs, type Kind } from "../../options/kinds.js";
import { flagOf, OPTION_NAMES, OPTIONS } from "../../options/table.js";
import { kindOf } from "../../system/file-kind.js";
import { hasDataOnStdin, isCopyable, isMissingPath, isStdinPiped, resemblesBoolean, resemblesFlag } from "./guesses.js";

export interface Arguments {
  options: string[];
  operands: string[];
  /** Set if the first operand may well be the rest of this option's value, as in `--total $(du -sb dir)`. */
  overflowed?: string;
  /** A word that was taken for the rest of a label, but may have been meant as an input. */
  missingPath?: string;
}

const KINDS = new Map(OPTION_NAMES.map((name) => [flagOf(name), OPTIONS[name].kind]));
const SWITCHES = ["--help", "--h", "--version"];
const ALIASES = new Map(Object.entries({ "--color": "--colour", "--v": "--version" }));

export function normalise(argv: readonly string[]): Arguments {
  const options: string[] = [];
  const operands: string[] = [];
  const words = [...argv];
  const runsCommand = argv.some((word) => looksLikeOption(word) && flagIn(word) === "--exec");
  let overflowed: string | undefined;
  let missingPath: string | undefined;
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === "--") operands.push(...words.splice(0));
    else if (!looksLikeOption(word)) operands.push(word);
    else {
      const flag = flagIn(word);
      // In `--exec node app.js`, the next word is the command, however much it looks like "none".
      const mayBeCommand = runsCommand && (flag === "--exec" || !words.includes("--"));
      const option = takeOption(word, words, mayBeCommand);
      const moreText = KINDS.get(flag)?.isText ? takeMoreText(words, operands.length > 0) : [];
      options.push([option, ...moreText].join(" "));
      missingPath ??= moreText.find(isMissingPath);
      const [next] = words;
      const mayOverflow = isBare(next) && (!KINDS.get(flag)?.takes || resemblesBoolean(next));
      if (operands.length === 0 && mayOverflow) overflowed = flag;
    }
  }
  return { options, operands, overflowed: operands.includes("-") ? undefined : overflowed, missingPath };
}

/** Whether the flag's value is one that a shell often splits: text, the output of wc or du, or a mistyped boolean. */
export function isOftenSplit(flag: string): boolean {
  const kind = KINDS.get(flag);
  return flag === "--total" || Boolean(kind?.isText || kind?.takes);
}

/** The flag in an option, or the known one that it is probably a slip for. */
export function flagMeantBy(word: string): string | undefined {
  const flag = flagIn(word);
  return KINDS.has(flag) ? flag : [...KINDS.keys()].find((known) => resemblesFlag(flag, known));
}

/** Takes the option's value from the front of `rest`. */
function takeOption(word: string, rest: string[], mayBeCommand: boolean): string {
  const flag = flagIn(word);
  const kind = KINDS.get(flag);
  if (SWITCHES.includes(flag)) return flag;
  const inline = word.includes("=") ? word.slice(word.indexOf("=") + 1) : undefined;
  if (!kind) {
    const meant = KINDS.get(flagMeantBy(word) ?? "");
    const needsValue = meant && !meant.takes;
    if (inline === undefined && isBare(rest[0]) && (needsValue || !isCopyable(rest[0]))) rest.shift();
    return word.startsWith("--") || word.length > 2 ? flag : word;
  }
  let value = inline ?? takeValue(kind, rest, mayBeCommand);
  // As from `--pid $(pgrep gzip)`.
  while (flag === "--pid" && /^\d+$/.test(rest[0] ?? "")) value += `,${rest.shift()}`;
  return `${flag}=${value}`;
}

function takeValue(kind: Kind, rest: string[], mayBeCommand: boolean): string {
  const [next] = rest;
  const isValue = next !== undefined && next !== "--" && !isKnownOption(next);
  // An option with nothing after it is what `--total $UNSET` comes to.
  if (!kind.takes) return (isValue && rest.shift()) || "";
  if (!isValue || /^--[a-z]/i.test(next)) return "true";
  if (!kind.takes(next)) return !mayBeCommand && isMeantAsValue(next) ? (rest.shift() ?? "") : "true";
  const isFile = next === "-" || (kind === glyphs && !boolean.takes?.(next) && isCopyable(next));
  return isFile ? "true" : (rest.shift() ?? "");
}

/** Taken for a file, such a word would leave stdin unread. As a value, it is refused and the data passes. */
function isMeantAsValue(word: string): boolean {
  if (!isBare(word) || word === "-" || kindOf(word) !== undefined) return false;
  return resemblesBoolean(word) || (hasDataOnStdin() && !isMissingPath(word));
}

/** Takes the words of a text that has no quotes. */
function takeMoreText(rest: string[], hasFiles: boolean): string[] {
  const taken: string[] = [];
  while (rest[0] === "-" ? !hasFiles && isMoreText(rest[1]) : isMoreText(rest[0])) taken.push(rest.shift() ?? "");
  return taken;
}

function flagIn(word: string): string {
  const flag = `--${(word.split("=")[0] ?? "").replace(/^--?/, "").replaceAll("-", "_")}`;
  return ALIASES.get(flag) ?? flag;
}

function looksLikeOption(word: string): boolean {
  return word.startsWith("-") && word !== "-";
}

export function isKnownOption(word: string): boolean {
  return looksLikeOption(word) && (KINDS.has(flagIn(word)) || SWITCHES.includes(flagIn(word)));
}

function isBare(word: string | undefined): word is string {
  return word !== undefined && (!looksLikeOption(word) || /^-[\d.]/.test(word));
}

/** `--desc two words` or `--desc copy FILE`? It is text only if data is being piped in and there is no such file. */
function isMoreText(word: string | undefined): boolean {
  return isBare(word) && isStdinPiped() && !isCopyable(word);
}
