import { rawPath } from "../system/raw-path.js";

const NAMED: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27, "\\": 92 };
const ESCAPE = /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|[0-3][0-7]{2}|[0-7]{1,2}|[abtnvfre\\])/;

/** Text as UTF-8, where `\0`, `\t`, `\x1e` and the like each stand for one byte, and `\u2028` for a character. */
export function unescapeBytes(text: string): Buffer {
  return Buffer.concat(
    text.split(ESCAPE).map((part, index) => (index % 2 ? escaped(part) : Buffer.from(rawPath(part)))),
  );
}

function escaped(code: string): Buffer {
  if (code.startsWith("u")) return Buffer.from(String.fromCharCode(Number.parseInt(code.slice(1), 16)));
  return Buffer.of(
    NAMED[code] ?? (code.startsWith("x") ? Number.parseInt(code.slice(1), 16) : Number.parseInt(code, 8)),
  );
}
