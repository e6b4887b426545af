import { Command, CommanderError, Option } from "commander";
import { type GivenOptions, UsageError } from "../../options/read.js";
import { flagOf, GROUPS, OPTION_NAMES, type OptionSpec } from "../../options/table.js";
import { escapeControls } from "../../text/escape.js";
import { EXAMPLES, SUMMARY, USAGE } from "./manual.js";

export interface Flags {
  given: GivenOptions;
  wants?: "help" | "version";
}

/** Reads options that `normalise` has put in one spelling. */
export function parseFlags(options: string[]): Flags {
  const wants = (["help", "version"] as const).find((name) => options.includes(`--${name}`));
  const given: GivenOptions = {};
  if (wants) return { given, wants };
  const program = createProgram();
  try {
    program.parse(options, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    const [problem = "", suggestion] = error.message.replace(/^error: /, "").split("\n");
    const fix = suggestion
      ? suggestion.slice(1, -1).replace("Did", "did")
      : options.includes("--exec=true")
        ? "put -- before the command"
        : "see tqdm --help";
    throw new UsageError(`${escapeControls(problem.slice(0, 100))}; ${fix}`);
  }
  for (const name of OPTION_NAMES) {
    const source = flagOf(name);
    const text: unknown = program.getOptionValue(source.slice(2));
    if (typeof text === "string") given[name] = { text, source };
  }
  return { given };
}

export function helpText(columns: number): string {
  const examples = EXAMPLES.map(([purpose, command]) => `  # ${purpose}\n  ${command}\n`).join("");
  const options = createProgram().configureHelp({ helpWidth: columns }).helpInformation();
  return `${options}\nExamples:\n${examples}\nTQDM_<OPTION> variables set defaults. More: man tqdm\n`;
}

function createProgram(): Command {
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
      const value = kind.takes ? `[${kind.placeholder}]` : `<${kind.placeholder}>`;
      program.addOption(new Option(`${flagOf(name)} ${value}`, help));
    }
  }
  return program.option("-h, --help", "Print this help.").option("-v, --version", "Print the version.");
}
