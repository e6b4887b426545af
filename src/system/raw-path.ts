// A file's name needn't be UTF-8, but Node replaces each stray byte of an argument with U+FFFD. Here such an argument
// keeps its bytes from 0x80 up as the lone surrogates U+DC80 to U+DCFF, which no valid text holds.
import { argumentsOf } from "./proc.js";

const SURROGATE_BASE = 0xdc00;

/** The arguments after the script's name. Only Linux can give back their stray bytes. */
export function commandLine(): string[] {
  const words = process.argv.slice(2);
  if (!words.some((word) => word.includes("\ufffd"))) return words;
  const raw = argumentsOf("self")
    .slice(-words.length)
    .map((word) => Buffer.from(word, "latin1"));
  return words.map((word, index) => {
    const bytes = raw[index];
    if (!bytes || bytes.toString() !== word || bytes.equals(Buffer.from(word))) return word;
    return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : SURROGATE_BASE + byte)).join("");
  });
}

/** What to hand to the file system for a word of `commandLine`. */
export function rawPath(word: string): string | Buffer {
  // latin1 keeps the low byte of each character.
  return word.isWellFormed() ? word : Buffer.from(word, "latin1");
}
