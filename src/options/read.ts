import { quote } from "../text/escape.js";
import { OPTION_NAMES, OPTIONS, type OptionName, variableOf } from "./table.js";

/** A mistake in how tqdm was called, worded for the caller. */
export class UsageError extends Error {}

/** An option's text, and the flag or variable that it came from. */
export interface Given {
  text: string;
  source: string;
}

export type GivenOptions = Partial<Record<OptionName, Given>>;

// There is no TQDM_REMEMBER, since it would store the runs of every bar of every program under one name.
const VARIABLES = OPTION_NAMES.filter((name) => OPTIONS[name].scope !== "job" && name !== "remember").map((name) => ({
  name,
  source: variableOf(name),
}));

/** The TQDM_* variables that are set and not empty. */
export function readVariables(env: NodeJS.ProcessEnv): GivenOptions {
  const given: GivenOptions = {};
  for (const { name, source } of VARIABLES) {
    const text = env[source];
    if (text && !(name === "colour" && env.NO_COLOR)) given[name] = { text, source };
  }
  return given;
}

export function parseOption(name: OptionName, { text, source }: Given, divisor = 1000): unknown {
  const { kind } = OPTIONS[name];
  if (!kind.isText && !["display", "output", "shell"].includes(name) && /^none$/i.test(text)) return null;
  const value = kind.parse(text, divisor);
  if (value === undefined) throw new UsageError(`${source} can't be ${quote(text)}; it must be ${kind.expected}`);
  return value;
}
