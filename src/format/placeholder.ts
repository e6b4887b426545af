import { escapeKeepingColour } from "../text/escape.js";
import { formatDate } from "./date.js";
import { plainNumber, shortest } from "./float.js";
import { valueText } from "./postfix.js";
import { formatNumber, formatText, parseSpec } from "./spec.js";
import type { Placeholder } from "./template.js";

/** What a field can hold. A bigint is Python's int, a number its float, and null is unknown. */
export type Value = string | bigint | number | Date | null;

export const DATE_ATTRIBUTES: Readonly<Record<string, string>> = {
  year: "%Y",
  month: "%m",
  day: "%d",
  hour: "%H",
  minute: "%M",
  second: "%S",
  microsecond: "%f",
};

export function formatValue(value: Value, { conversion }: Placeholder, spec: string): string {
  if (conversion) {
    const text = conversion !== "s" && typeof value === "string" ? `'${value}'` : plain(value);
    return formatText(text, parseSpec(spec));
  }
  if (spec === "") return plain(value);
  if (value === null) return "?";
  if (value instanceof Date) return formatDate(value, spec);
  return typeof value === "string" ? formatText(value, parseSpec(spec)) : formatNumber(value, parseSpec(spec));
}

/** Follows keys through a user's data, by own properties only. */
export function lookUp(root: unknown, path: readonly string[]): Value {
  let found = root;
  for (const key of path) {
    if (found instanceof Date && Object.hasOwn(DATE_ATTRIBUTES, key)) {
      found = Number(formatDate(found, DATE_ATTRIBUTES[key] ?? ""));
    } else if (found !== null && found !== undefined && Object.hasOwn(found as object, key)) {
      found = (found as Record<string, unknown>)[key];
    } else return "?";
  }
  if (typeof found === "number") return numberValue(found);
  if (typeof found === "bigint" || found instanceof Date) return found;
  return found === null || found === undefined ? null : escapeKeepingColour(valueText(found));
}

/** JavaScript has one kind of number; a whole one stands for an int. */
export function numberValue(value: number): bigint | number {
  if (Number.isInteger(value)) return BigInt(value);
  return Number.isFinite(value) ? Number(plainNumber(value)) : value;
}

function plain(value: Value): string {
  if (value === null) return "None";
  if (value instanceof Date) return formatDate(value, "");
  return typeof value === "number" ? shortest(value) : String(value);
}
