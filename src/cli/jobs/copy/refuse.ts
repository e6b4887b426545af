import type { UsageError } from "../../../options/read.js";
import { kindOf } from "../../../system/file-kind.js";
import { commandLine } from "../../../system/raw-path.js";
import { isTerminal } from "../../../system/terminal.js";
import { adviceToExec } from "../../arguments/exec-advice.js";
import { isCopyable, isMissingPath, isStdinPiped, resemblesFalse } from "../../arguments/guesses.js";
import { type Arguments, flagMeantBy, normalise } from "../../arguments/normalise.js";
import { describePvLine } from "../../arguments/pv.js";
import type { Outcome } from "../../process/exit.js";
import { StderrUi } from "../../process/stderr-ui.js";
import type { CopyJob } from "../plan.js";
import { copyWithBar } from "./job.js";

/** With a limit, the input may be endless, and the mistake may be in its unit. The other two never copy. */
const COPY_NOTHING = ["--stop_at", "--pid", "--exec"];

/** A mistake in an option must not cost a backup, so the data still goes through. */
export async function refuse({ message }: UsageError): Promise<Outcome> {
  const pv = describePvLine(commandLine());
  const ui = new StderrUi({ display: "none", log: "ERROR", progressFile: null, report: null });
  ui.log("ERROR", adviceToExec(commandLine()) ?? pv?.message ?? message);
  const job = copyAfterMistake(normalise(pv?.words ?? commandLine()));
  if (job) await copyWithBar(job, ui);
  return 2;
}

function copyAfterMistake({ options, operands, overflowed }: Arguments): CopyJob | undefined {
  const meant = (flag: string): string | undefined => options.findLast((option) => flagMeantBy(option) === flag);
  if (COPY_NOTHING.some(meant)) return undefined;
  const discards = !resemblesFalse((meant("--null") ?? "=false").replace(/^[^=]*=?/, ""));
  const output = /^--output=(?!-$)(.+)/s.exec(meant("--output") ?? "")?.[1];
  // Any other word that names no file may be part of the mistake.
  const named = operands.filter((operand) => operand === "-" || isCopyable(operand) || isMissingPath(operand));
  const inputs = (named.length > 0 ? named : ["-"]).flatMap((word) => (word !== "-" ? word : isTerminal(0) ? [] : 0));
  // Files can be copied again, so only a pipe's data is worth any output but stdout.
  const isForStdout = !discards && (meant("--output") ?? "--output=-") === "--output=-";
  if (!isForStdout && !(inputs.includes(0) && isStdinPiped())) return undefined;
  // A disk may be too small, and here the file's name or its use may be the mistake.
  if (output && (kindOf(output) === "disk" || overflowed === "--output" || discards)) return undefined;
  return {
    kind: "copy",
    settings: { total: null, null: discards, output },
    inputs: isForStdout || output ? inputs : [0],
    counting: { kind: "bytes" },
    errorIfEmpty: output && kindOf(output) && "the input is empty, so the output is left as it was",
  };
}
