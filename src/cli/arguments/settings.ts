import { checkTemplate } from "../../format/check-template.js";
import { type GivenOptions, parseOption, readVariables, UsageError } from "../../options/read.js";
import { flagOf, OPTION_NAMES, type OptionName, type Settings } from "../../options/table.js";
import { escapeControls } from "../../text/escape.js";
import { suggestionFor } from "./commander.js";
import { flagIn } from "./normalise.js";

const BYTE_DEFAULTS: GivenOptions = {
  unit: { text: "B", source: "--bytes" },
  unitScale: { text: "true", source: "--bytes" },
  unitDivisor: { text: "1024", source: "--bytes" },
};

const COUNTINGS: OptionName[] = ["bytes", "update", "updateTo"];

/** Smaller reads would cost a system call for every few bytes. Python reads this much too, whatever its --buf_size. */
const LEAST_BUFFER = 8192;
export const LARGEST_BUFFER = 64 * 1024 * 1024;

const ONLY_ALONE: Readonly<Record<string, string>> = {
  "--v": "-v prints the version only when it stands alone; leave it out",
  "--h": "-h prints a summary only when there is nothing to copy or run; leave it out",
};

/** The fields that the command adds to formats. */
export const PIPE_FIELDS = { waiting: "", sparkline: "" };

/** Reads options that `normalise` has spelt as `--name=value`. Throws a UsageError. */
export function readFlags(options: readonly string[]): GivenOptions {
  const given: GivenOptions = {};
  for (const option of options) {
    const [source = ""] = option.split("=", 1);
    const name = OPTION_NAMES.find((known) => flagOf(known) === source);
    if (!name) throw new UsageError(ONLY_ALONE[source] ?? describeUnknown(source));
    const text = option.slice(source.length + 1);
    given[name] = { text: withEarlier(name, text, given[name]?.text), source };
  }
  return given;
}

function describeUnknown(typed: string): string {
  const suggestion = suggestionFor(flagIn(typed));
  const advice = suggestion ? `did you mean ${suggestion}?` : "see tqdm --help";
  return `unknown option '${escapeControls(typed.slice(0, 80))}'; ${advice}`;
}

/** Process ids add up, and so do `@` totals. Otherwise the last value wins. */
function withEarlier(name: OptionName, text: string, earlier: string | undefined): string {
  if (name === "pid" && earlier) return `${earlier},${text}`;
  return name === "total" && text.startsWith("@") && earlier?.startsWith("@") ? `${earlier}\0${text}` : text;
}

/** Flags win over what --bytes implies, and that over variables. Throws a UsageError. */
export function readSettings(flags: GivenOptions, env: NodeJS.ProcessEnv): Settings {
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
  if (settings.report && settings.report === settings.progressFile)
    throw new UsageError("--report and --progress_file name one file; give each its own");
  if (settings.bufSize) settings.bufSize = Math.min(Math.max(settings.bufSize, LEAST_BUFFER), LARGEST_BUFFER);
  return settings;
}
