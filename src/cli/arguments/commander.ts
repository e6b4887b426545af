// commander lays out the help and suggests spellings. It is slow to load, so a plain run doesn't load it.
import type { Command, CommanderError } from "commander";
import { flagOf, OPTION_NAMES } from "../../options/table.js";

/** A program with no options, which prints nothing and never exits. */
export function newProgram(): Command {
  const { Command } = require("commander") as typeof import("commander");
  // commander's own defaults would touch process.stdout and process.stderr.
  const output = { outputError() {}, writeErr() {}, getOutHelpWidth: () => 80, getOutHasColors: () => false };
  return new Command("tqdm").helpOption(false).exitOverride().configureOutput(output);
}

/** The known flag that is spelt most like this one, if any is. */
export function suggestionFor(flag: string): string | undefined {
  if (flag.length <= "--ab".length) return undefined;
  const program = newProgram();
  for (const known of [...OPTION_NAMES.map(flagOf), "--help", "--version"]) program.option(known);
  try {
    program.parse([flag], { from: "user" });
    return undefined;
  } catch (error) {
    return /\(Did you mean (?:one of )?(--\w+).*\)$/.exec((error as CommanderError).message)?.[1];
  }
}
