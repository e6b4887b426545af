import type { Outcome } from "../run/ending.js";
import type { Facts } from "./arguments/facts.js";
import { copyAfterMistake } from "./arguments/mistakes.js";
import { copyWithBar } from "./jobs/copy/job.js";
import { StderrUi } from "./process/stderr-ui.js";

/** Prints the one line about a mistake, and lets the data through. */
export async function refuse(message: string, words: readonly string[], facts: Facts): Promise<Outcome> {
  const ui = new StderrUi({ display: "none", log: "ERROR", progressFile: null, report: null });
  ui.log("ERROR", message);
  const job = copyAfterMistake(words, facts);
  if (job) await copyWithBar(job, ui);
  return 2;
}
