// A job in a few facts, for those who don't see its meter.
import type { Snapshot } from "../../progress/snapshot.js";
import { type Ending, outcomeOf, statusOf } from "../../run/ending.js";
import type { Bar } from "../../runtime/bar.js";
import { exitStatusOf } from "../process/exit.js";
import type { Job } from "./plan.js";

export interface Summary {
  snapshot: Snapshot;
  /** null while the job runs. */
  exit: number | null;
  /** Empty where the exit status says it all. */
  reason: string;
}

const NO_COUNT = { id: "job", n: 0, total: null, initial: 0, unit: "s", unitScale: false, unitDivisor: 1000 } as const;

/** `row` is missing until the job has a bar. The label is the one on the command line, never one from the data. */
export function summaryOf(job: Job, row: Bar | undefined, elapsed: number, ending?: Ending): Summary {
  const { desc, remember } = job.settings;
  const snapshot: Snapshot = {
    ...(row?.snapshot() ?? { ...NO_COUNT, rate: null, remaining: null }),
    desc: desc ?? remember ?? (job.kind === "pid" ? "--pid" : ""),
    postfix: "",
    elapsed,
    status: ending ? statusOf(ending) : "running",
  };
  if (!ending) return { snapshot, exit: null, reason: "" };
  return { snapshot, exit: exitStatusOf(outcomeOf(ending)), reason: reasonFor(ending) };
}

function reasonFor(ending: Ending): string {
  const { kind } = ending.cause;
  if (kind !== "exited" && kind !== "interrupted" && kind !== "not started") return kind;
  const outcome = outcomeOf(ending);
  return typeof outcome === "string" ? outcome : "";
}
