import { postfixText } from "../format/postfix.js";
import type { Snapshot } from "../progress/snapshot.js";

export const RECORD_VERSION = 1;

/** A snapshot as one line of JSON. Keys at their defaults are left out. */
export function encodeRecord(snapshot: Snapshot): string {
  const { id, desc, n, total, unit, elapsed, rate, remaining, status, exact } = snapshot;
  const head = JSON.stringify({ tqdm: RECORD_VERSION, id, desc });
  const tail = JSON.stringify({
    total,
    unit,
    elapsed,
    rate,
    remaining,
    status,
    initial: snapshot.initial || undefined,
    unitScale: snapshot.unitScale || undefined,
    unitDivisor: snapshot.unitDivisor === 1000 ? undefined : snapshot.unitDivisor,
    postfix: postfixText(snapshot) || undefined,
  });
  // The count goes in as digits, since JSON.stringify would round a sum past 2^53.
  const line = `${head.slice(0, -1)},"n":${exact ?? JSON.stringify(n)},${tail.slice(1)}`;
  return `${line.replace(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, escapeUnicode)}\n`;
}

function escapeUnicode(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
