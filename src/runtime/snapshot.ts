import type { TqdmOptions } from "../options/library-options.js";
import type { Measures } from "../progress/progress.js";
import type { Snapshot } from "../progress/snapshot.js";

export function snapshotOf(
  id: string,
  { desc, postfix }: Pick<Snapshot, "desc" | "postfix">,
  { n, total, guess, initial, elapsed, rate, remaining, status }: Measures,
  { unit, unitScale, unitDivisor, byteUnits, fields }: TqdmOptions,
): Snapshot {
  const snapshot: Snapshot = {
    id,
    desc,
    n,
    total,
    initial,
    elapsed,
    rate,
    remaining,
    status,
    unit: unit ?? "it",
    unitScale: unitScale ?? false,
    unitDivisor: unitDivisor ?? 1000,
    postfix,
  };
  if (guess) snapshot.guess = guess;
  if (byteUnits && unit === "B") snapshot.byteUnits = byteUnits;
  if (fields) snapshot.fields = fieldValues(fields, snapshot);
  return snapshot;
}

function fieldValues(fields: object, snapshot: Snapshot): Record<string, unknown> {
  const current = (field: unknown): unknown => {
    try {
      return typeof field === "function" ? field(snapshot) : field;
    } catch {
      return "?";
    }
  };
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, current(field)]));
}
