// The progress record: a snapshot as one line of JSON.

import type { Snapshot } from "../progress/snapshot.js";
import { postfixText } from "./postfix.js";

export const RECORD_VERSION = 1;
/** Longer text fits no screen, and cutting it keeps a record under its limit of 64 KiB. */
export const LONGEST_TEXT = 2000;

/** Keys at their defaults are left out. `more` adds keys, and may give another `time` than now. */
export function encodeRecord(snapshot: Snapshot, more?: Readonly<Record<string, unknown>>): string {
  const { id, desc, n, total, unit, elapsed, rate, remaining, status, exact } = snapshot;
  const head = JSON.stringify({ tqdm: RECORD_VERSION, id, desc: desc.slice(0, LONGEST_TEXT) });
  const tail = JSON.stringify({
    total,
    unit: unit.slice(0, LONGEST_TEXT),
    elapsed,
    rate,
    remaining,
    status,
    guess: snapshot.guess,
    fraction: snapshot.fraction,
    basis: snapshot.basis,
    initial: snapshot.initial || undefined,
    unitScale: snapshot.unitScale || undefined,
    unitDivisor: snapshot.unitDivisor === 1000 ? undefined : snapshot.unitDivisor,
    byteUnits: snapshot.byteUnits,
    postfix: postfixText(snapshot).slice(0, LONGEST_TEXT) || undefined,
    sum: snapshot.isSum,
    time: new Date().toISOString(),
    ...more,
  });
  // The count goes in as digits, since JSON.stringify would round a sum past 2^53.
  const line = `${head.slice(0, -1)},"n":${exact ?? JSON.stringify(n)},${tail.slice(1)}`;
  return `${line.replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escapeUnicode)}\n`;
}

function escapeUnicode(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
