import { resolve } from "node:path";
import { reasonToKeep } from "../../display/files/meter-file.js";
import { checkTemplate } from "../../format/check-template.js";
import { type GivenOptions, parseOption, readVariables, UsageError } from "../../options/read.js";
import { flagOf, OPTION_NAMES, type OptionName, type Settings } from "../../options/table.js";
import { escapeControls, quote } from "../../text/escape.js";
import { describeUnknown } from "./help.js";

const BYTE_DEFAULTS: GivenOptions = {
  unit: { text: "B", source: "--bytes" },
  unitScale: { text: "true", source: "--bytes" },
  unitDivisor: { text: "1024", source: "--bytes" },
};

const COUNTINGS: OptionName[] = ["bytes", "update", "updateTo"];

/** Smaller reads would cost a system call for every few bytes. Python reads this much too, whatever its --buf_size. */
const LEAST_BUFFER = 8192;
export const LARGEST_BUFFER = 64 * 1024 * 1024;

/** A number after one of these switches was meant for the other option. */
const TAKES_THE_NUMBER: Partial<Record<OptionName, string>> = {
  bytes: "--total",
  update: "--total",
  updateTo: "--total",
  wait: "--delay",
};

/** The fields that the command adds to formats. */
export const PIPE_FIELDS = { waiting: "", sparkline: "" };

/** Reads options that `normalise` has spelt as `--name=value`. Throws a UsageError. */
export function readFlags(options: readonly string[]): GivenOptions {
  const given: GivenOptions = {};
  for (const option of options) {
    const [source = ""] = option.split("=", 1);
    const name = OPTION_NAMES.find((known) => flagOf(known) === source);
    const advice = options.includes("--exec=true") ? "put -- before the command" : "see tqdm --help";
    if (!name) throw new UsageError(describeUnknown(option, advice));
    const text = option.slice(source.length + 1);
    if (TAKES_THE_NUMBER[name] && /^(?![01]$)[\d.]/.test(text))
      throw new UsageError(
        `${source} takes no amount; write ${source} ${TAKES_THE_NUMBER[name]} ${escapeControls(text)}`,
      );
    given[name] = { text: withEarlier(name, text, given[name]?.text), source };
  }
  return given;
}

/** Process ids add up, and so do `@` totals. Otherwise the last value wins. */
function withEarlier(name: OptionName, text: string, earlier: string | undefined): string {
  if (name === "pid" && earlier) return `${earlier},${text}`;
  return name === "total" && text.startsWith("@") && earlier?.startsWith("@") ? `${earlier}\0${text}` : text;
}

/** Flags win over what --bytes implies, and that over variables. Throws a UsageError. */
export function readSettings(flags: GivenOptions, operands: readonly string[], env: NodeJS.ProcessEnv): Settings {
  const countsBytes = flags.pid || (flags.bytes && parseOption("bytes", flags.bytes));
  const byteUnits = flags.byteUnits && parseOption("byteUnits", flags.byteUnits);
  const given = { ...readVariables(env), ...(countsBytes || byteUnits ? BYTE_DEFAULTS : {}), ...flags };
  // Lines must not be counted and then shown as bytes.
  if (byteUnits && !flags.regex && !COUNTINGS.some((name) => flags[name] && parseOption(name, flags[name])))
    given.bytes = { text: "true", source: "--byte_units" };
  // Only the flag changes what 4G means. A variable must not change how much --stop_at passes.
  if ((byteUnits === "si" || byteUnits === "bits") && !flags.unitDivisor)
    given.unitDivisor = { text: "1000", source: "--byte_units" };
  const divisor = Number(given.unitDivisor && parseOption("unitDivisor", given.unitDivisor)) || 1000;
  const settings: Settings = Object.fromEntries(
    Object.entries(given).map(([name, option]) => [name, parseOption(name as OptionName, option, divisor)]),
  );
  try {
    if (settings.barFormat) checkTemplate(settings.barFormat, Object.keys(PIPE_FIELDS));
  } catch (error) {
    throw new UsageError(`${given.barFormat?.source} can't be used: ${escapeControls((error as Error).message)}`);
  }
  for (const name of ["progressFile", "report"] as const)
    refuseOverwriting(name, settings[name], [
      ...operands,
      ...(Array.isArray(settings.total) ? settings.total : []),
      settings.output ?? "",
    ]);
  if (settings.report && settings.report === settings.progressFile)
    throw new UsageError("--report and --progress_file name one file; give each its own");
  if (settings.bufSize) settings.bufSize = Math.min(Math.max(settings.bufSize, LEAST_BUFFER), LARGEST_BUFFER);
  return settings;
}

/** The meter's own files are replaced as it runs, so they must not be the data's. */
function refuseOverwriting(name: OptionName, path: string | null | undefined, operands: readonly string[]): void {
  // The output may not exist yet.
  const isNamed = path && operands.some((operand) => operand && resolve(operand) === resolve(path));
  const reason = path && (isNamed ? "the job reads or writes it" : reasonToKeep(path, operands));
  if (reason) throw new UsageError(`${flagOf(name)} can't replace ${quote(path)}: ${reason}; choose another`);
}
