import { rawPath } from "../system/raw-path.js";
import { escapeControls } from "./escape.js";

/** The word as a shell needs it typed. The result is safe to print. */
export function shellWord(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (word.isWellFormed() && escapeControls(word) === word) return `'${word.replaceAll("'", String.raw`'\''`)}'`;
  const spell = (byte: number): string => {
    const letter = String.fromCharCode(byte);
    return /[ -~]/.test(letter) && !/['\\!]/.test(letter) ? letter : `\\${byte.toString(8).padStart(3, "0")}`;
  };
  return `$'${Array.from(Buffer.from(rawPath(word)), spell).join("")}'`;
}
