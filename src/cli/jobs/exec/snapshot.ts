// What a command's row says. Nothing here touches the system.
import type { Evidence } from "../../../evidence/fuse.js";
import type { InputRead } from "../../../evidence/input-read.js";
import { formatBytes, formatDuration, IN_BYTES } from "../../../format/quantities.js";
import type { ByteUnits, Snapshot } from "../../../progress/snapshot.js";
import type { TreeSample } from "../../../run/tree-watch.js";

const IDLE_SECONDS = 5;
const RATE_SECONDS = 2;
/** Less than this is a program's housekeeping. */
const LEAST = { bytesPerSecond: 20_000, cpuShare: 0.02 };

export interface RowFacts {
  /** What the row's own count is of. */
  counts: "nothing" | "output" | "reports" | "detected reports";
  figure: Evidence | undefined;
  input: Pick<InputRead, "progress" | "rate" | "isAllRead">;
  /** From --expected or --remember. */
  expectedSeconds: number | undefined;
  usualCount: number | undefined;
  idleSeconds: number;
  rates: Pick<Rates, "describe">;
}

export function commandSnapshot(plain: Snapshot, facts: RowFacts): Snapshot {
  const isRunning = plain.status === "running";
  // A detected report may be of one phase, and an earlier run knows the whole job.
  const isOutranked = facts.counts === "detected reports" && facts.figure?.basis === "earlier runs";
  const total = facts.counts === "nothing" || isOutranked ? null : plain.total;
  const figure = total ? byTotal(plain, total, facts) : estimated(plain, facts);
  const snapshot = { ...plain, ...figure, ...amounts(plain, figure.fraction ?? 0, facts) };
  const notes = isRunning ? notesOn(snapshot, facts) : [];
  return { ...snapshot, postfix: [plain.postfix, ...notes].filter(Boolean).join(", ") };
}

type Figure = Pick<Snapshot, "fraction" | "basis" | "remaining">;

/** Reports may be of one phase, and then an earlier run's time for the whole job wouldn't match them. */
function byTotal({ n, remaining, status }: Snapshot, total: number, { counts, figure }: RowFacts): Figure {
  const isRemembered = status === "running" && counts === "output" && figure?.basis === "earlier runs";
  return {
    fraction: Math.min(1, Math.max(0, n / total)),
    basis: "total",
    remaining: isRemembered ? figure.remaining : remaining,
  };
}

/** The last frame states no guess. */
function estimated({ status }: Snapshot, { figure }: RowFacts): Figure {
  if (status === "done") return { fraction: 1, basis: figure?.basis ?? null, remaining: 0 };
  return status === "running" && figure ? figure : { fraction: null, basis: null, remaining: null };
}

/** A row that counts nothing itself has the bytes that the command has read, or else its share of the expected time. */
function amounts({ status, total }: Snapshot, fraction: number, facts: RowFacts): Partial<Snapshot> {
  const isRunning = status === "running";
  if (facts.counts !== "nothing") return isRunning && total === null ? { guess: facts.usualCount } : {};
  const { progress, rate } = facts.input;
  const { expectedSeconds } = facts;
  if (progress)
    return { ...IN_BYTES, n: progress.n, rate, guess: isRunning && !progress.isOpenEnded ? progress.size : undefined };
  if (!expectedSeconds) return {};
  return { total: expectedSeconds, n: fraction * expectedSeconds };
}

function notesOn({ basis, byteUnits }: Snapshot, { counts, input, idleSeconds, rates }: RowFacts): string[] {
  const idle = idleSeconds >= IDLE_SECONDS ? [`idle ${formatDuration(idleSeconds)}`] : [];
  if (basis) return basis === "total" ? idle : [...idle, basis];
  if (counts !== "nothing") return idle;
  return input.isAllRead ? [...idle, "all read, still working"] : [...idle, ...rates.describe(byteUnits ?? "si")];
}

/** What the tree has been doing in the last seconds. */
export class Rates {
  readonly #samples: Pick<TreeSample, "time" | "usage">[] = [];

  observe({ time, usage }: TreeSample): void {
    const samples = this.#samples;
    samples.push({ time, usage });
    while (samples.length > 2 && time - (samples[1]?.time ?? 0) >= RATE_SECONDS) samples.shift();
  }

  describe(units: ByteUnits): string[] {
    const [first, last] = [this.#samples[0], this.#samples.at(-1)];
    if (!first || !last || last.time - first.time < RATE_SECONDS / 4) return [];
    const rateOf = (counter: keyof TreeSample["usage"]): number =>
      (last.usage[counter] - first.usage[counter]) / (last.time - first.time);
    const bytes = (name: string, rate: number): string[] =>
      rate >= LEAST.bytesPerSecond ? [`${name} ${formatBytes(rate, units)}${units === "bits" ? "b" : "B"}/s`] : [];
    const cpu = rateOf("cpuSeconds");
    return [
      ...bytes("read", rateOf("bytesRead")),
      ...bytes("write", rateOf("bytesWritten")),
      ...(cpu >= LEAST.cpuShare ? [`CPU ${Math.round(100 * cpu)}%`] : []),
    ];
  }
}
