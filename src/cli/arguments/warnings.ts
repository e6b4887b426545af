// What is allowed, but probably not meant.
import { colour } from "../../options/kinds.js";
import { type GivenOptions, parseOption } from "../../options/read.js";
import { colourCode } from "../../text/colour.js";
import { quote } from "../../text/escape.js";
import { shellLineIn, shellTokens } from "../../text/shell-line.js";
import type { Job } from "../jobs/plan.js";
import type { Facts } from "./facts.js";
import { kindOfFlag, type Line } from "./normalise.js";
import { isCopyable } from "./operands.js";
import { LARGEST_BUFFER } from "./settings.js";

export function warningsFor(line: Line, flags: GivenOptions, job: Job, facts: Facts): string[] {
  const { settings } = job;
  const warnings = [
    !settings.exec && displacedStdin(line, facts),
    line.missingPath &&
      `there is no file ${quote(line.missingPath, 200)}, so it is taken as text; if it is, use quotes`,
    flags.total?.text.trim() === "" && "--total is empty, so the total is unknown; check what computes it",
    settings.bufSize &&
      flags.bufSize &&
      Number(parseOption("bufSize", flags.bufSize)) > LARGEST_BUFFER &&
      "--buf_size is lowered to its limit, 64M",
    settings.colour &&
      !colourCode(settings.colour) &&
      `there is no colour ${quote(settings.colour)}, so the bar is plain; use ${colour.expected}`,
    settings.output &&
      hidesFailures(job.command ?? []) &&
      "this shell line succeeds even if a stage before the last one fails; to keep the old file then, run it with --shell",
  ];
  return warnings.filter((warning): warning is string => typeof warning === "string" && warning !== "");
}

/** A shell splits unquoted text and the output of wc or du, and the second word may then name a file. */
function displacedStdin({ first, operands }: Line, facts: Facts): string | undefined {
  if (!first || facts.stdin === "other" || operands.includes("-") || !isCopyable(first.word, facts)) return undefined;
  const warning = (fix: string): string =>
    `copying ${quote(first.word)} instead of stdin; ${fix}; if it is meant, put -- before the files`;
  if (first.after === "--total") return warning("if it came from wc or du, give --total the number alone");
  if (kindOfFlag(first.after)?.isText)
    return warning(`if it belongs to ${first.after}, give that one value, in quotes`);
  return undefined;
}

/** Whether the command is a shell's line with a pipe, and without pipefail. */
function hidesFailures(command: readonly string[]): boolean {
  const hasPipe = command.some((_, at) =>
    shellTokens(shellLineIn(command.slice(at)) ?? "").some(({ text, isOperator }) => isOperator && /^\|&?$/.test(text)),
  );
  return hasPipe && !command.some((word) => word.includes("pipefail"));
}
