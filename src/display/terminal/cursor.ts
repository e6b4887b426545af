/**
 * Where the last text left the cursor.
 * - "line start": on an empty row.
 * - "mid-line": after half a line of ours.
 * - "over text": in the first column of a row that holds text of ours, as after a carriage return.
 * - "unknown": wherever another program put it.
 */
export const CURSORS = ["line start", "mid-line", "over text", "unknown"] as const;
export type Cursor = (typeof CURSORS)[number];

/** An escape, or one character. */
const TOKEN = /\x1b\[[\d;:?]*[a-z]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|./gis;
const TO_FIRST_COLUMN = /^\r|^\x1b\[(?:[01]?G|\d*(?:;[01])?H|\d*F)$/;
const UP = /^\x1b\[\d*A$/;
const ERASE_ROW = /^\x1b\[2[KJ]$/;
const ERASE_TO_END = /^\x1b\[0?[KJ]$/;
const TAIL_LENGTH = 128;

/** The end of a text. It is all that decides where the cursor ends up. */
export function tailOf(text: string | Uint8Array): string {
  return typeof text === "string" ? text.slice(-TAIL_LENGTH) : String.fromCharCode(...text.subarray(-TAIL_LENGTH));
}

export function cursorAfter(before: Cursor, text: string): Cursor {
  if (text.endsWith("\n")) return "line start";
  const lastLine = text.slice(text.lastIndexOf("\n") + 1);
  const start = lastLine.length < text.length ? "line start" : before;
  return (lastLine.match(TOKEN) ?? []).reduce(cursorAfterToken, start);
}

/** The text that takes the cursor to an empty row, for output that can't wait. */
export function toLineStart(cursor: Cursor, columns: number): string {
  if (cursor === "line start") return "";
  if (cursor !== "unknown") return "\n";
  // A row of spaces wraps only if it didn't start in the first column, and so skips half a line but no empty one.
  return columns ? `${" ".repeat(columns)}\r\x1b[K` : "";
}

function cursorAfterToken(cursor: Cursor, token: string): Cursor {
  if (ERASE_ROW.test(token)) return "line start";
  if (ERASE_TO_END.test(token)) return cursor === "over text" ? "line start" : cursor;
  if (UP.test(token)) return cursor === "line start" ? "over text" : cursor;
  if (TO_FIRST_COLUMN.test(token)) {
    const staysOnEmptyRow = cursor === "line start" && !/[HF]$/.test(token);
    return staysOnEmptyRow ? cursor : "over text";
  }
  return token.length > 1 || token === "\x07" ? cursor : "mid-line";
}
