// What a word that is no option may stand for.
import type { Facts } from "./facts.js";

/** Whether there is something at this path that has bytes to copy. */
export function isCopyable(word: string, facts: Facts): boolean {
  return (facts.kindOf(word) ?? "directory") !== "directory";
}

/** Whether a word names nothing, but looks like a path: `a.sql` or `dir/a`, and not `1.5G` or `MB/s`. */
export function isMissingPath(word: string, facts: Facts): boolean {
  const isAmount = /^[\d,_]{0,30}\.?\d[\da-z]*$|^[\d.]*[a-z]{0,5}\/(?:s|sec|min)$/i.test(word);
  return /\/.|\w\/|\.\w/.test(word) && !isAmount && facts.kindOf(word) === undefined;
}

/** A file that is missing counts too. With it, stdin stays unread, since that may be the list of a `while read` loop. */
export function isInput(word: string, facts: Facts): boolean {
  return word === "-" || isCopyable(word, facts) || isMissingPath(word, facts);
}

/** Whether a word is no file, but a program on PATH. */
export function isCommand(word: string, facts: Facts): boolean {
  return facts.kindOf(word) === undefined && facts.isProgram(word);
}
