import type { Postfix, Segment } from "../progress/snapshot.js";
import { general, plainNumber } from "./float.js";

/** What follows the rate: `passed=40, failed=2, loss=0.123`. */
export function postfixText({
  postfix,
  segments,
}: {
  postfix?: Postfix | null;
  segments?: readonly Segment[] | null;
}): string {
  const counts = (segments ?? [])
    .filter(({ count }) => count > 0)
    .map(({ name, count }) => `${name}=${plainNumber(count)}`);
  return [...counts, ownText(postfix)].filter(Boolean).join(", ");
}

function ownText(postfix: Postfix | null | undefined): string {
  if (!postfix) return "";
  if (typeof postfix === "string") return postfix;
  if (Array.isArray(postfix)) return postfix.map(brief).join(", ");
  return (postfix instanceof Map ? [...postfix] : Object.entries(postfix))
    .map(([key, value]) => `${key}=${brief(value).trim()}`)
    .join(", ");
}

/** Any value as text. Never throws: a meter must not fail its job. */
export function valueText(value: unknown): string {
  if (typeof value === "number") return plainNumber(value);
  try {
    return typeof value === "object" && !(value instanceof Error) ? JSON.stringify(value) : String(value);
  } catch {
    return "?";
  }
}

/** A number is cut to three significant digits when that makes it shorter. */
function brief(value: unknown): string {
  const full = valueText(value);
  if (typeof value !== "number" || !Number.isFinite(value)) return full;
  const rounded = general(value, 3).replace(/e([+-])0/, "e$1");
  return rounded.length < full.length ? rounded : full;
}
