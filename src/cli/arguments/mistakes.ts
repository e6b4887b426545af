// What tqdm says and does after a mistake on the command line.
import { boolean } from "../../options/kinds.js";
import { UsageError } from "../../options/read.js";
import { quote } from "../../text/escape.js";
import { shellWord } from "../../text/shell-word.js";
import type { CopyJob } from "../jobs/plan.js";
import { suggestionFor } from "./commander.js";
import type { Facts } from "./facts.js";
import { flagIn, isUnknownOption, normalise } from "./normalise.js";
import { isCommand, isInput } from "./operands.js";
import { isStray, looksLikeCommand, parse } from "./parse.js";
import { translatePv } from "./pv.js";

const LONGEST_ADVICE = 2000;
/** With --stop_at the input may be endless. Under the others, stdin was never meant to be copied. */
const COPY_NOTHING = ["--stop_at", "--pid", "--exec", "--shell"];

/** The one line for words that `parse` has refused with `message`. It advises another line only if that one parses. */
export function explainMistake(words: readonly string[], message: string, facts: Facts): string {
  const line = normalise(words, facts);
  const hasExec = line.options.includes("--exec=true");
  const { first } = line;
  if (first && !isStray(line, facts) && (hasExec || looksLikeCommand(line, facts))) {
    const options = words.slice(0, first.at).filter((word) => !/^--$|^--?exec$/.test(word));
    const advised = [...options, "-x", ...words.slice(first.at)];
    const cause = hasExec ? message.replace(/;.*/, "") : `${quote(first.word)} looks like a command`;
    const typed = ["tqdm", ...advised].map(shellWord).join(" ");
    const fix = typed.length > LONGEST_ADVICE ? `put -x before ${quote(first.word)}` : `write: ${typed}`;
    return mistakeIn(advised, facts) ?? `${cause}; to run ${hasExec ? "the command" : "it"}, ${fix}`;
  }
  // A label may have swallowed a command's name, and that command's options are not pv's.
  const mayHoldCommand = hasExec || line.command || words.some((word) => isCommand(word, facts));
  const pv = mayHoldCommand ? undefined : translatePv(words, facts);
  return pv && pv.advice.length <= LONGEST_ADVICE && !mistakeIn(pv.words, facts) ? pv.advice : message;
}

/**
 * A mistake must not cost a backup, so piped data still goes where the line sends it. Files can be copied again, so they
 * go only to stdout, and only if no unknown option may have sent them elsewhere.
 */
export function copyAfterMistake(words: readonly string[], facts: Facts): CopyJob | undefined {
  const pv = translatePv(words, facts);
  const line = normalise((pv?.otherWords ?? words).map(asSuggested), facts);
  const given = (flag: string): string | undefined =>
    line.options.findLast((option) => option.startsWith(`${flag}=`))?.slice(flag.length + 1);
  if (line.command || looksLikeCommand(line, facts) || COPY_NOTHING.some((flag) => given(flag) !== undefined))
    return undefined;

  const named = line.operands.filter((word) => isInput(word, facts));
  const inputs = (named.length > 0 ? named : ["-"])
    .filter((word) => word !== "-" || facts.stdin !== "other")
    .map((word) => (word === "-" ? 0 : word));
  // A stray word may be an option's true value, as in `--null flase` and `--output my file`.
  const strayAfter = isStray(line, facts) ? line.first?.after : undefined;
  const discards = strayAfter !== "--null" && boolean.parse(given("--null") ?? "", 0) === true;
  const output = given("--output") === "-" ? undefined : given("--output") || undefined;
  const hasUnknownOption = line.options.some(isUnknownOption);

  const isPiped = facts.stdin === "pipe" && inputs.includes(0);
  const isForStdout = !output && !discards && !((hasUnknownOption || pv) && named.length > 0);
  if (inputs.length === 0 || !(isPiped || isForStdout)) return undefined;
  // A disk may be too small.
  if (output && (discards || facts.kindOf(output) === "disk")) return undefined;
  const isOutputInDoubt =
    hasUnknownOption || strayAfter === "--output" || strayAfter === "--null" || given("--min_size") !== undefined;
  // No size is enough to replace a file that is in doubt, so the data goes to FILE.partial.
  const minSize = output && isOutputInDoubt ? { bytes: Infinity } : null;
  return {
    kind: "copy",
    settings: { total: null, history: false, null: discards, output, minSize },
    inputs,
    counting: { kind: "bytes" },
    errorIfEmpty: output && facts.kindOf(output) && "the input is empty, so the output is left as it was",
  };
}

/** A mistyped option counts as the one that the message suggests. No file is opened on such a guess. */
function asSuggested(word: string): string {
  const suggestion = isUnknownOption(word) ? suggestionFor(flagIn(word)) : undefined;
  return suggestion && suggestion !== "--output" ? word.replace(/^[^=]*/, suggestion) : word;
}

function mistakeIn(words: readonly string[], facts: Facts): string | undefined {
  try {
    parse(words, facts);
    return undefined;
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
}
