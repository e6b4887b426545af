import { checkTemplate } from "../format/check-template.js";
import { inert } from "../format/harmless.js";
import { type GivenOptions, parseOption, readVariables, UsageError } from "../options/read.js";
import { flagOf, type OptionName, type Settings } from "../options/table.js";

const BYTE_DEFAULTS: GivenOptions = {
  unit: { text: "B", source: "--bytes" },
  unitScale: { text: "true", source: "--bytes" },
  unitDivisor: { text: "1024", source: "--bytes" },
};

/** Of each list, at most one may be chosen. */
const EXCLUSIVE: OptionName[][] = [["bytes", "update", "updateTo"]];

/** Flags win over what --bytes implies, and that over variables. Throws a UsageError. */
export function readSettings(flags: GivenOptions, env: NodeJS.ProcessEnv): Settings {
  const countsBytes = flags.bytes && parseOption("bytes", flags.bytes);
  const given = { ...readVariables(env), ...(countsBytes ? BYTE_DEFAULTS : {}), ...flags };
  const divisor = Number(given.unitDivisor && parseOption("unitDivisor", given.unitDivisor)) || 1000;
  const settings: Settings = Object.fromEntries(
    Object.entries(given).map(([name, option]) => [name, parseOption(name as OptionName, option, divisor)]),
  );
  for (const names of EXCLUSIVE) {
    const [first, second] = names.filter((name) => settings[name]).map(flagOf);
    if (second) throw new UsageError(`${first} and ${second} can't be combined; choose one`);
  }
  try {
    if (settings.barFormat) checkTemplate(settings.barFormat);
  } catch (error) {
    throw new UsageError(`${given.barFormat?.source} can't be used: ${inert((error as Error).message)}`);
  }
  return settings;
}
