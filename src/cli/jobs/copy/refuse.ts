import type { UsageError } from "../../../options/read.js";
import { commandLine } from "../../../system/raw-path.js";
import { isTerminal } from "../../../system/terminal.js";
import { type Arguments, flagMeantBy, isCopyable, isStdinPiped, normalise } from "../../arguments/normalise.js";
import { describePvLine } from "../../arguments/pv.js";
import type { Outcome } from "../../process/exit.js";
import { StderrUi } from "../../process/stderr-ui.js";
import { copyWithBar } from "./job.js";
import { deviceSizeOf } from "./output-file.js";

/** With a limit, the input may be endless, and the mistake may be in its unit. The other two never copy. */
const COPY_NOTHING = ["--stop_at", "--pid", "--exec"];

/** A mistake in an option must not cost a backup, so the data still goes through. */
export async function refuse({ message }: UsageError): Promise<Outcome> {
  const pv = describePvLine(commandLine());
  const words = normalise(pv?.words ?? commandLine());
  const ui = new StderrUi({ display: "none", log: "ERROR", progressFile: null, report: null });
  ui.log("ERROR", pv?.message ?? message);
  if (words.options.some((option) => COPY_NOTHING.includes(flagMeantBy(option) ?? ""))) return 2;
  const output = words.options.findLast((option) => option.startsWith("--output="))?.slice("--output=".length);
  // A word that names no file may be part of the mistake.
  const files = words.operands.filter((operand) => operand === "-" || isCopyable(operand));
  const inputs = (files.length > 0 ? files : ["-"]).filter((input) => input !== "-" || !isTerminal(0));
  // Files can be copied again, so only a pipe's data is worth replacing the output for.
  const isWorthCopying =
    output === undefined ? inputs.length > 0 : inputs.includes("-") && isStdinPiped() && mayReplace(output, words);
  if (isWorthCopying) await copyWithBar({ bytes: true, total: null, output }, inputs, ui);
  return 2;
}

/** Not a disk, which may be too small, and not a file whose name or use may be the mistake. */
function mayReplace(output: string, { options, overflowed }: Arguments): boolean {
  return deviceSizeOf(output) === undefined && overflowed !== "--output" && !options.includes("--null=true");
}
