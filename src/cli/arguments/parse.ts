// From the words of a command line to what they ask for. Only `facts` tells of the system.
import { type GivenOptions, UsageError } from "../../options/read.js";
import type { Settings } from "../../options/table.js";
import { parseAmount } from "../../text/amount.js";
import { quote } from "../../text/escape.js";
import { type Job, planJob } from "../jobs/plan.js";
import type { Facts } from "./facts.js";
import { kindOfFlag, type Line, normalise } from "./normalise.js";
import { isCommand, isInput } from "./operands.js";
import { programName } from "./program-name.js";
import { readFlags, readSettings } from "./settings.js";
import { warningsFor } from "./warnings.js";

export type Request =
  | { kind: "help" | "summary" | "version" }
  | { kind: "install"; settings: Settings }
  | { kind: "list"; label: string; asJson: boolean }
  | { kind: "job"; job: Job; flags: GivenOptions; warnings: string[] };

/** Throws a UsageError. */
export function parse(words: readonly string[], facts: Facts): Request {
  const line = normalise(words, facts);
  const { options, operands, command } = line;
  const isAlone = words.length === 1;
  if (options.includes("--help")) return { kind: "help" };
  if (options.includes("--version") || (options.includes("--v") && isAlone)) return { kind: "version" };
  // Other programs read -h as "human-readable", and the summary must not take the place of someone's data.
  const hasWork = operands.length > 0 || command !== undefined || (facts.stdin !== "other" && !isAlone);
  if (options.includes("--h") && !hasWork) return { kind: "summary" };

  const flags = readFlags(command ? [...options, "--exec=true"] : options);
  const settings = readSettings(flags, facts.env);
  if (settings.manpath || settings.comppath || settings.setup) return { kind: "install", settings };
  if (typeof settings.jobs === "string") return listRequest(settings, flags, operands);
  checkFirstOperand(words, line, Boolean(settings.exec), facts);
  const isShell = typeof settings.shell === "string";
  const rest = isShell ? shellCommand(settings, operands, facts) : (command ?? operands);
  const runs = (isShell || settings.exec) && { exec: true, desc: settings.desc ?? programName(rest, facts) };
  const planned = planJob({ ...settings, ...runs }, flags, rest);
  const job = failingIfEmpty(planned.job, line.missingPath);
  return { kind: "job", job, flags, warnings: [...warningsFor(line, flags, job, facts), ...planned.warnings] };
}

/** Whether the first operand is no file but a program on PATH, or a later one is no file but an option such as `-c`. */
export function looksLikeCommand({ first, operands }: Line, facts: Facts): boolean {
  if (!first) return false;
  if (operands.slice(1).some((word) => /^--?\w/.test(word) && facts.kindOf(word) === undefined)) return true;
  return namesProgram(first, facts);
}

/** In `--leave yes`, yes is an answer and not the program. */
function namesProgram({ word, after }: NonNullable<Line["first"]>, facts: Facts): boolean {
  const isAnswer = word === "yes" && kindOfFlag(after)?.takes && after !== "--exec";
  return !isAnswer && isCommand(word, facts);
}

/** Whether the first operand follows an option, and is neither an input nor a program. It may be that option's value. */
export function isStray({ first }: Line, facts: Facts): boolean {
  if (first?.after === undefined || first.after === "--exec") return false;
  return !isInput(first.word, facts) && !namesProgram(first, facts);
}

/** Refuses a first operand that is not what tqdm would take it for. */
function checkFirstOperand(words: readonly string[], line: Line, runsCommand: boolean, facts: Facts): void {
  const { first, operands, command } = line;
  if (command?.[0]?.startsWith("-"))
    throw new UsageError(`every word after -x is the command's; put ${quote(command[0])} before -x`);
  if (!first) return;
  if (!runsCommand && looksLikeCommand(line, facts))
    throw new UsageError(`${quote(first.word)} looks like a command; put -x before it`);
  const wouldBeRun = runsCommand && (command !== undefined || words.includes("--", first.at));
  const wouldDisplaceStdin = !runsCommand && facts.stdin !== "other" && !operands.some((word) => isInput(word, facts));
  if (isStray(line, facts) && (wouldBeRun || wouldDisplaceStdin)) throw new UsageError(describeStray(first));
  if (command) throw new UsageError(`-x takes no files; leave out ${quote(first.word)}, or redirect stdin from it`);
}

function describeStray({ word, after }: NonNullable<Line["first"]>): string {
  if (!kindOfFlag(after)?.takes)
    return `${quote(word)} is a stray word after ${after}; give ${after} one value, in quotes if it has spaces`;
  const fix = Number.isNaN(parseAmount(word)) ? "it must be true or false" : "for a total, use --total";
  return `${after} can't be ${quote(word)}; ${fix}`;
}

/** Anything that belongs to a copy is refused, so that a list never takes the place of someone's data. */
function listRequest({ jobs, display }: Settings, flags: GivenOptions, operands: readonly string[]): Request {
  const others = Object.entries(flags).filter(([name]) => !["jobs", "display", "log"].includes(name));
  const extra = others[0]?.[1].source ?? (operands[0] && quote(operands[0]));
  if (extra) throw new UsageError(`--jobs only lists jobs, and has no use for ${extra}; leave one of them out`);
  return { kind: "list", label: jobs ?? "", asJson: display === "json" };
}

function shellCommand({ shell, exec }: Settings, operands: readonly string[], facts: Facts): string[] {
  if (exec) throw new UsageError("--shell and --exec can't be combined; choose one");
  if (operands.length > 0) throw new UsageError("--shell takes one line; put all of it in quotes");
  const start = facts.pipefailShell();
  if (!start) throw new UsageError("--shell needs a shell with pipefail, and PATH has none; install bash");
  return [...start, shell ?? ""];
}

/** If a label has swallowed the name of a missing file, an empty stdin is more likely a mistake than the data. */
function failingIfEmpty(job: Job, missingPath: string | undefined): Job {
  if (missingPath === undefined || !("inputs" in job)) return job;
  return { ...job, errorIfEmpty: `stdin is empty, and there is no file ${quote(missingPath, 200)}; check the path` };
}
