// What a word on the command line was probably meant as.
import { kindOf } from "../../system/file-kind.js";

const WORDS = ["true", "false", "none", "yes", "off", "null", "enable", "enabled", "disable", "disabled"];

/** Whether there is something at this path that has bytes to copy. */
export function isCopyable(path: string): boolean {
  return (kindOf(path) ?? "directory") !== "directory";
}

export function isStdinPiped(): boolean {
  return kindOf(0) === "pipe" || kindOf(0) === "socket";
}

export function hasDataOnStdin(): boolean {
  return isStdinPiped() || kindOf(0) === "file";
}

/** Whether a word names nothing, but looks like a path: `a.sql` or `dir/a`, and not `1.5G` or `MB/s`. */
export function isMissingPath(word: string): boolean {
  const isAmount = /^[\d,_]{0,30}\.?\d[\da-z]*$|^[\d.]*[a-z]{0,5}\/(?:s|sec|min)$/i.test(word);
  return /\/.|\w\/|\.\w/.test(word) && !isAmount && kindOf(word) === undefined;
}

/** Whether a word was probably meant as true or false: `Flase`, `t`, `no`, `2`. */
export function resemblesBoolean(word: string): boolean {
  const typed = word.trim().toLowerCase();
  if (/^(?:\d|on)?$/.test(typed)) return true;
  return WORDS.some((known) => known.startsWith(typed) || (known.length > 3 && isOneTypoFrom(typed, known)));
}

export function resemblesFalse(word: string): boolean {
  const typed = word.trim().toLowerCase();
  return ["0", "f", "n", "no", "off", "none"].includes(typed) || typed === "false" || isOneTypoFrom(typed, "false");
}

/** Whether a flag is a known one that was cut short or mistyped: `--stop`, `--stopat`, `--ouput`. */
export function resemblesFlag(typed: string, known: string): boolean {
  return typed.length > "--ab".length && (known.startsWith(typed) || isOneTypoFrom(typed, known));
}

/** One letter added, dropped or changed, or two neighbours swapped. */
function isOneTypoFrom(typed: string, known: string): boolean {
  let at = 0;
  while (at < typed.length && typed[at] === known[at]) at++;
  const [ours, theirs] = [typed.slice(at), known.slice(at)];
  return (
    ours.slice(1) === theirs ||
    ours === theirs.slice(1) ||
    ours.slice(1) === theirs.slice(1) ||
    ours === theirs.charAt(1) + theirs.charAt(0) + theirs.slice(2)
  );
}
