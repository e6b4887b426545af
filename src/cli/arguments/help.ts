// commander lays out the help and suggests spellings. It is slow to load, so a plain run doesn't.
import type { Command, CommanderError } from "commander";
import { flagOf, GROUPS, type OptionSpec } from "../../options/table.js";
import { escapeControls } from "../../text/escape.js";
import { COMMON_OPTIONS, EXAMPLES, SHORT_EXEC, SUMMARY, USAGE } from "./manual.js";

const COMMON_EXAMPLES = 6;

export function helpText(columns: number): string {
  const examples = EXAMPLES.map(([purpose, command]) => `  # ${purpose}\n  ${command}\n`).join("");
  const options = createProgram().configureHelp({ helpWidth: columns }).helpInformation();
  return `${options}\nExamples:\n${examples}\nTQDM_<OPTION> variables set defaults. More: man tqdm (after tqdm --setup).\n`;
}

/** For -h. It fits two screens of 80 by 24. */
export function summaryText(): string {
  const usage = USAGE.map((line, index) => `${index === 0 ? "Usage:" : "      "} tqdm ${line}`);
  const options = COMMON_OPTIONS.map(([option, purpose]) => `  ${option.padEnd(20)}${purpose}`);
  const examples = EXAMPLES.slice(0, COMMON_EXAMPLES).flatMap(([purpose, command]) => [
    `  # ${purpose}`,
    `  ${command}`,
  ]);
  const summary = SUMMARY.replace(", and draw", ",\nand draw");
  return [
    ...usage,
    "",
    summary,
    "",
    "Common options:",
    ...options,
    "",
    "Examples:",
    ...examples,
    "",
    "tqdm --help lists every option. ",
  ].join("\n");
}

/** One line on an unknown option. `flag` is its spelling with two dashes. */
export function describeUnknown(typed: string, flag: string): string {
  const suggestion = suggestionFor(flag);
  const advice = suggestion ? `did you mean ${suggestion}?` : "see tqdm --help";
  return `unknown option '${escapeControls(typed.slice(0, 80))}'; ${advice}`;
}

/** The known flag that is spelt most like this one, if any is. */
export function suggestionFor(flag: string): string | undefined {
  try {
    if (flag.length > "--ab".length) createProgram().parse([flag], { from: "user" });
    return undefined;
  } catch (error) {
    return /\(Did you mean (?:one of )?(--\w+).*\)$/.exec((error as CommanderError).message)?.[1];
  }
}

function createProgram(): Command {
  const { Command, Option } = require("commander") as typeof import("commander");
  const program = new Command("tqdm")
    .usage(USAGE.join("\n       tqdm "))
    .description(SUMMARY)
    .helpOption(false)
    .exitOverride()
    // commander's own defaults would touch process.stdout and process.stderr.
    .configureOutput({
      outputError() {},
      writeErr() {},
      getOutHelpWidth: () => 80,
      getOutHasColors: () => false,
    });
  for (const [group, specs] of Object.entries(GROUPS)) {
    program.optionsGroup(`${group}:`);
    for (const [name, { kind, help }] of Object.entries<OptionSpec>(specs)) {
      const value = kind.takes || kind.isOptional ? `[${kind.placeholder}]` : `<${kind.placeholder}>`;
      program.addOption(new Option(`${flagOf(name)} ${value}`, help));
      if (name === "exec") program.option("-x <COMMAND...>", SHORT_EXEC);
    }
  }
  return program
    .option("-h", "Print a summary.")
    .option("--help", "Print this help.")
    .option("-v, --version", "Print the version. -v must stand alone.");
}
