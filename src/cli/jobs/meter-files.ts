import { resolve } from "node:path";
import { reasonToKeep } from "../../display/files/meter-file.js";
import { UsageError } from "../../options/read.js";
import { flagOf } from "../../options/table.js";
import { quote } from "../../text/escape.js";
import { shellTokens } from "../../text/shell-line.js";
import type { Job } from "./plan.js";

/** The meter's own files are replaced as it runs, so they must not be the data's. Throws a UsageError. */
export function checkMeterFiles(job: Job): void {
  const { settings } = job;
  if (!settings.progressFile && !settings.report) return;
  const inputs = "inputs" in job ? job.inputs : [];
  const command = job.command ?? [];
  const inShellLine = shellTokens(settings.shell ?? "").map(({ text }) => text.replace(/['"]/g, ""));
  const measured = Array.isArray(settings.total) ? settings.total : [];
  const named = [...inputs, ...command, ...inShellLine, ...measured, settings.output].filter(
    (word) => typeof word === "string",
  );
  for (const name of ["progressFile", "report"] as const) {
    const path = settings[name];
    if (!path) continue;
    // The output may not exist yet.
    const isNamed = named.some((word) => word && resolve(word) === resolve(path));
    const reason = isNamed ? "the job reads or writes it" : reasonToKeep(path, named);
    if (reason) throw new UsageError(`${flagOf(name)} can't replace ${quote(path)}: ${reason}; choose another`);
  }
}
