// A file's name needn't be UTF-8, but Node replaces each stray byte with U+FFFD. Here such a word keeps its bytes from
// 0x80 up as the lone surrogates U+DC80 to U+DCFF, which no valid text holds.
import { argumentsOf } from "./proc.js";

const SURROGATE_BASE = 0xdc00;

/** The arguments after the script's name. Only Linux can give back their stray bytes. */
export function commandLine(): string[] {
  const words = process.argv.slice(2);
  if (!words.some((word) => word.includes("\ufffd"))) return words;
  const raw = argumentsOf("self")
    .slice(-words.length)
    .map((word) => Buffer.from(word, "latin1"));
  return words.map((word, index) => (raw[index]?.toString() === word ? wordOf(raw[index]) : word));
}

/** The word that `rawPath` turns back into exactly these bytes. */
export function wordOf(bytes: Buffer): string {
  const text = bytes.toString();
  if (bytes.equals(Buffer.from(text))) return text;
  return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : SURROGATE_BASE + byte)).join("");
}

/** What to hand to the file system for a word, or for a path that is joined from several. */
export function rawPath(word: string): string | Buffer {
  if (word.isWellFormed()) return word;
  // latin1 keeps the low byte of a character.
  return Buffer.concat(Array.from(word, (letter) => Buffer.from(letter, letter.isWellFormed() ? "utf8" : "latin1")));
}
