// Work with no count and no percentage has a spinner in front of its row, and a sign of how it went once it has ended.
import { TIMED_FORMATS } from "../../format/meter.js";
import { paint } from "../../text/colour.js";
import type { RowState } from "../row.js";

const SIGNS = {
  unicode: { running: "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏", done: "✔", failed: "✖", cancelled: "✖" },
  ascii: { running: "-\\|/", done: "+", failed: "x", cancelled: "x" },
};
const COLOURS = { running: "cyan", done: "green", failed: "red", cancelled: "yellow" };
const TURNS_A_SECOND = 10;

/** The columns that a sign and the space after it take. */
export const SPINNER_WIDTH = 2;

export function hasSpinner({ barFormat }: RowState): boolean {
  return barFormat === TIMED_FORMATS.labelled || barFormat === TIMED_FORMATS.plain;
}

export function spinnerText({ status, elapsed, ascii, monochrome }: RowState): string {
  const signs = SIGNS[ascii ? "ascii" : "unicode"][status];
  const sign = signs.charAt(Math.round(elapsed * TURNS_A_SECOND) % signs.length);
  return `${monochrome ? sign : paint(sign, COLOURS[status])} `;
}
