// Cuts a stream into the lines that a pattern is tried on. Text is latin1 here, so that it stands for any bytes.
import { isAscii } from "node:buffer";
import { LONGEST_LINE } from "./line-reader.js";

/** Backspace, and the escapes that move the cursor back or erase. grep and gcc end each colour code with ESC [ K. */
const ERASERS = String.raw`\x08|\x1b8|\x1b\[[\d;]*[ADFGHJfu]|\x1b\[[012]K|(?<!\x1b\[[\d;]*m)\x1b\[K`;
const CODES = /\x1b\[[\d;:?]*[a-zA-Z]|\x1b\(B/g;
const SPELT_CONTROL = /\\(?:x|u00|u\{)(?:1b|08)|\\033|\\c[[H]|\[\\b\]|[\x08\x1b]/i;
const SPELT_SEQUENCE = /\\\[(?:(?:[\d;]|\\d|\[[\d;\\d-]+\])[+*?]*)+[mKGD]|\\\[K/;

export interface ReportReaderState {
  delimiter: string;
  /** The pattern spells out control codes itself, so it is shown them. */
  keepsCodes: boolean;
  /** The line that is under way, or only the end of one that `isTooLong`. */
  unfinished: string;
  isTooLong: boolean;
  /** The last line ended in CR or an eraser, so a delimiter that follows at once ends nothing. */
  isAfterCr: boolean;
}

export function reportReaderState(pattern: RegExp | undefined, delimiter: Uint8Array): ReportReaderState {
  const text = Buffer.from(delimiter).toString("latin1");
  const keepsCodes = [SPELT_CONTROL, SPELT_SEQUENCE].some((spelt) => spelt.test(pattern?.source ?? ""));
  return { delimiter: text === "\r\n" ? "\n" : text, keepsCodes, unfinished: "", isTooLong: false, isAfterCr: false };
}

/** What ends a line, in a group, so that `split` keeps it. */
export function endingsOf({ delimiter, keepsCodes }: ReportReaderState): RegExp {
  const literal = Array.from(delimiter, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`).join("");
  const others = [...(delimiter.includes("\r") ? [] : ["\\r"]), ...(keepsCodes ? [] : [ERASERS])];
  return new RegExp(`(${[literal, ...others].join("|")})`);
}

/** Returns the lines that this chunk completes, as text for the pattern. */
export function readReports(state: ReportReaderState, chunk: Buffer): string[] {
  const isPlain = isAscii(chunk) && !/[\x80-\xff]/.test(state.unfinished);
  const text = state.unfinished + chunk.toString("latin1");
  const hasControls = ["\r", "\b", "\x1b"].some((control) => text.includes(control));
  const lines = hasControls || state.isAfterCr ? splitAtControls(state, text) : text.split(state.delimiter);
  const unfinished = lines.pop() ?? "";
  if (state.isTooLong && lines.length > 0) {
    lines.shift();
    state.isTooLong = false;
  }
  state.isTooLong ||= unfinished.length >= LONGEST_LINE + state.delimiter.length;
  state.unfinished = state.isTooLong ? unfinished.slice(-state.delimiter.length) : unfinished;
  const isTooLong = (line: string): boolean => line.length > LONGEST_LINE;
  const fitting = lines.some(isTooLong) ? lines.filter((line) => !isTooLong(line)) : lines;
  return isPlain && !hasControls ? fitting : fitting.map((line) => textOf(state, line));
}

/** The line that is under way, if there is one to read. */
export function unfinishedReport(state: ReportReaderState): string | undefined {
  return state.unfinished && !state.isTooLong ? textOf(state, state.unfinished) : undefined;
}

export function textOf({ keepsCodes }: ReportReaderState, line: string): string {
  const text = /[\x80-\xff]/.test(line)
    ? Buffer.from(line, "latin1")
        .toString()
        .replace(/^\ufeff/, "")
    : line;
  return keepsCodes ? text : text.replace(CODES, "");
}

/** Like `split`, the last is the unfinished one. */
function splitAtControls(state: ReportReaderState, text: string): string[] {
  const parts = text.split(endingsOf(state));
  const lines: string[] = [];
  for (let at = 0; at + 1 < parts.length; at += 2) {
    const line = parts[at] ?? "";
    const isDelimited = parts[at + 1] === state.delimiter;
    if (line || (isDelimited && !state.isAfterCr)) lines.push(line);
    state.isAfterCr = !isDelimited && (state.isAfterCr || line !== "");
  }
  lines.push(parts.at(-1) ?? "");
  return lines;
}
