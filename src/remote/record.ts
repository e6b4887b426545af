// The progress record: a snapshot as one line of JSON.
import type { Frame } from "../display/display.js";
import { knownTotal } from "../format/fields.js";
import { postfixText } from "../format/postfix.js";
import type { Snapshot, Status } from "../progress/snapshot.js";
import { escapeControls } from "../text/escape.js";

const VERSION = 1;
const STATUSES: readonly unknown[] = ["running", "done", "failed", "cancelled"] satisfies Status[];
/** Longer text fits no screen, and cutting it keeps a record under its limit of 64 KiB. */
const LONGEST_TEXT = 2000;

/** Keys at their defaults are left out. */
export function encodeRecord(snapshot: Snapshot): string {
  const { id, desc, n, total, unit, elapsed, rate, remaining, status, exact } = snapshot;
  const head = JSON.stringify({ tqdm: VERSION, id, desc: desc.slice(0, LONGEST_TEXT) });
  const tail = JSON.stringify({
    total,
    unit: unit.slice(0, LONGEST_TEXT),
    elapsed,
    rate,
    remaining,
    status,
    initial: snapshot.initial || undefined,
    unitScale: snapshot.unitScale || undefined,
    unitDivisor: snapshot.unitDivisor === 1000 ? undefined : snapshot.unitDivisor,
    postfix: postfixText(snapshot).slice(0, LONGEST_TEXT) || undefined,
    sum: snapshot.isSum,
  });
  // The count goes in as digits, since JSON.stringify would round a sum past 2^53.
  const line = `${head.slice(0, -1)},"n":${exact ?? JSON.stringify(n)},${tail.slice(1)}`;
  return `${line.replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escapeUnicode)}\n`;
}

/** The snapshot in a parsed record from anyone at all. undefined if it is malformed, or of another version. */
export function decodeRecord(parsed: unknown): Snapshot | undefined {
  const record: Record<string, unknown> = Object(parsed);
  const { id, n, unitScale } = record;
  const status = record.status ?? "running";
  const hasId = typeof id === "string" || typeof id === "number";
  if (record.tqdm !== VERSION || !hasId || !Number.isFinite(n) || !STATUSES.includes(status)) return undefined;
  for (const key of NUMBERS) if (!Number.isFinite(record[key] ?? 0)) return undefined;
  for (const key of TEXTS) if (typeof (record[key] ?? "") !== "string") return undefined;
  const { total, initial, unitDivisor, elapsed, rate, remaining } = record as Record<
    (typeof NUMBERS)[number],
    number | null | undefined
  >;
  return {
    id: textOf(String(id)),
    desc: textOf(record.desc ?? ""),
    n: n as number,
    total: knownTotal(total),
    initial: initial ?? 0,
    unit: textOf(record.unit ?? "it"),
    unitScale: typeof unitScale === "number" && unitScale > 0 && unitScale < 1e30 ? unitScale : unitScale === true,
    unitDivisor: unitDivisor && unitDivisor > 0 ? unitDivisor : 1000,
    elapsed: Math.max(0, elapsed ?? 0),
    rate: rate ?? null,
    remaining: knownTotal(remaining),
    status: status as Status,
    postfix: textOf(record.postfix ?? ""),
    isSum: record.sum === true || undefined,
  };
}

/** For our own processes of one user: a record that also carries all that its bar needs to look the same. */
export function encodeShown({ snapshot, look }: Frame): string {
  const { postfix, fields, segments, exact } = snapshot;
  const head = encodeRecord(snapshot).slice(0, -2);
  try {
    return `${head},"own":${JSON.stringify({ look, snapshot: { desc: snapshot.desc, postfix, fields, segments, exact } })}}\n`;
  } catch {
    // A postfix or field that JSON can't hold.
    return `${head},"own":${JSON.stringify({ look })}}\n`;
  }
}

export function decodeShown(parsed: unknown): Frame | undefined {
  const snapshot = decodeRecord(parsed);
  const own: Partial<Frame> = Object(Object(parsed).own);
  return snapshot && { snapshot: { ...snapshot, ...own.snapshot }, look: own.look ?? {} };
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

const NUMBERS = ["total", "initial", "unitDivisor", "elapsed", "rate", "remaining"] as const;
const TEXTS = ["desc", "unit", "postfix"] as const;

function textOf(text: unknown): string {
  return /^[ -~]{0,200}$/.test(text as string)
    ? (text as string)
    : escapeControls((text as string).slice(0, LONGEST_TEXT));
}

function escapeUnicode(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
