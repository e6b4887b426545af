// Decides which job the settings ask for. Nothing here touches the system.
import { type JobName, useOf } from "../../options/jobs.js";
import { type GivenOptions, UsageError } from "../../options/read.js";
import { flagOf, OPTION_NAMES, type OptionName, type Settings } from "../../options/table.js";
import type { Counting } from "../../pipe/count/counters.js";
import type { PatternCounting } from "../../pipe/count/matcher.js";
import { groupsOf } from "../../text/pattern.js";

/** A path, or a descriptor. */
export type Input = string | number;

export interface CopyJob {
  kind: "copy" | "collect";
  /** In every job, the options that it has no use for are null. */
  settings: Settings;
  inputs: Input[];
  /** Set if its stdout takes the place of the inputs. */
  command?: string[];
  counting: Counting;
  /** A pattern that only finds the label, while bytes are counted. */
  labels?: PatternCounting | undefined;
  /** Set where an empty input would more likely be a mistake than the data. */
  errorIfEmpty?: string | undefined;
}

export type Job =
  | CopyJob
  | { kind: "exec"; settings: Settings; command: string[] }
  | { kind: "pid"; settings: Settings; pids: (number | string)[]; command?: undefined };

const DESCRIPTIONS: Record<JobName, string> = {
  copy: "a plain copy",
  ids: "a --regex with the group id",
  collect: "--collect",
  exec: "--exec",
  pid: "--pid",
};

/** Of each list, a line may have one option. */
const ALTERNATIVES: OptionName[][] = [
  ["null", "output"],
  ["detect", "updateLeft", "update", "updateTo"],
  ["detect", "updateLeft", "regex"],
  ["detect", "updateLeft", "stopAt"],
  ["detect", "rateLimit"],
  ["detect", "bytes"],
  ["detect", "byteUnits"],
];

/** Throws a UsageError. An ignored flag gets a warning. An ignored variable gets none, since it is set for every job. */
export function planJob(all: Settings, flags: GivenOptions, operands: string[]): { job: Job; warnings: string[] } {
  const chosen = OPTION_NAMES.filter((option) => flags[option] && (all[option] || all[option] === 0));
  const name = jobNameOf(all, chosen);
  refuseClashes(name, chosen);
  const ignored = ignoredOptions(name, all);
  const settings: Settings = { ...all, ...Object.fromEntries([...ignored.keys()].map((option) => [option, null])) };
  const warnings = chosen
    .filter((option) => ignored.has(option))
    .map((option) => `${flagOf(option)} has no effect ${ignored.get(option)}; leave it out`);
  return { job: jobOf(name, settings, operands), warnings };
}

function jobNameOf({ pid, exec, collect, regex }: Settings, flags: OptionName[]): JobName {
  if (pid) return "pid";
  if (exec && !flags.some((option) => useOf(option, "exec") === "copies")) return "exec";
  if (collect) return "collect";
  return regex && groupsOf(regex).includes("id") ? "ids" : "copy";
}

function refuseClashes(job: JobName, chosen: OptionName[]): void {
  const clashing = chosen.find((option) => useOf(option, job) === "clashes");
  if (clashing) throw new UsageError(`${DESCRIPTIONS[job]} and ${flagOf(clashing)} can't be combined; choose one`);
  // With a pattern or --update_left, --bytes only names the unit.
  const countings: OptionName[] = chosen.includes("regex") ? [] : ["bytes", "update", "updateTo"];
  for (const alternatives of [countings, ...ALTERNATIVES]) {
    const [first, second] = chosen.filter((option) => alternatives.includes(option)).map(flagOf);
    if (second) throw new UsageError(`${first} and ${second} can't be combined; choose one`);
  }
}

/** The options that this job ignores, each with the words that follow "has no effect" in its warning. */
function ignoredOptions(job: JobName, settings: Settings): Map<OptionName, string> {
  const { bytes, regex, updateLeft, detect, exec, shell, history, null: discards } = settings;
  const ignored = new Map<OptionName, string>();
  if (bytes && !regex && !updateLeft) ignored.set("delim", "when bytes are counted");
  else ignored.set("zeroCopy", "unless bytes are counted");
  if (updateLeft) ignored.set("initial", "with --update_left");
  if (updateLeft && Array.isArray(settings.total)) ignored.set("total", "with --update_left, unless it is a number");
  if (detect) ignored.set("rateLimit", "with --detect");
  if (discards) ignored.set("sparse", "with --null");
  if (history === false) ignored.set("remember", "with --history false");
  if (!exec) ignored.set("expected", "without a command");
  for (const option of OPTION_NAMES) {
    if (useOf(option, job) !== "ignored" && useOf(option, job) !== "copies") continue;
    ignored.set(option, `with ${job === "exec" && shell ? "--shell" : DESCRIPTIONS[job]}`);
  }
  return ignored;
}

function jobOf(name: JobName, settings: Settings, operands: string[]): Job {
  if (name === "pid") {
    if (operands.length > 0) throw new UsageError("--pid copies nothing, so it takes no files; leave them out");
    return { kind: "pid", settings, pids: settings.pid ?? [] };
  }
  if (settings.exec && !operands[0]) throw new UsageError("there is no command to run; write tqdm -x COMMAND");
  if (name === "exec") return { kind: "exec", settings, command: operands };
  const { counting, labels } = countingOf(settings);
  if (counting.kind === "bytes" && !Number.isInteger(settings.stopAt ?? 0))
    throw new UsageError("--stop_at can't pass a part of a byte; give a whole number");
  if (name !== "copy" && Array.isArray(settings.total))
    throw new UsageError("--total @PATH measures one copy; for a sum of bars, give a number");
  const output = settings.output === "-" ? null : settings.output;
  if (settings.minSize && "share" in settings.minSize && !output)
    throw new UsageError("--min_size in % is a share of the file that --output replaces; add --output, or give a size");
  const kind = name === "copy" ? "copy" : "collect";
  if (settings.exec)
    return { kind, settings: { ...settings, output }, inputs: [], command: operands, counting, labels };
  const inputs = operands.length === 0 ? [0] : operands.map((operand) => (operand === "-" ? 0 : operand));
  return { kind, settings: { ...settings, output }, inputs, counting, labels };
}

function countingOf(settings: Settings): Pick<CopyJob, "counting" | "labels"> {
  const { regex, bytes, collect, update, updateTo } = settings;
  const delimiter = settings.delim ?? Buffer.from("\n");
  if (regex) {
    const groups = groupsOf(regex);
    const adds = Boolean(update) || !groups.includes("n");
    const divisor = settings.unitDivisor ?? 1000;
    const matches: PatternCounting = { kind: "matches", delimiter, adds, pattern: regex, divisor };
    return bytes && groups.join() === "desc" ? { counting: { kind: "bytes" }, labels: matches } : { counting: matches };
  }
  if (settings.detect)
    return { counting: { kind: "matches", delimiter, adds: false, pattern: undefined, divisor: 1024 } };
  const total = typeof settings.total === "number" ? settings.total : 0;
  if (settings.updateLeft) return { counting: { kind: "left", delimiter, adds: false, total } };
  if (bytes || collect) return { counting: { kind: "bytes" } };
  if (update || updateTo) return { counting: { kind: "numbers", delimiter, adds: Boolean(update) } };
  return { counting: { kind: "lines", delimiter } };
}
