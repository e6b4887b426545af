import { type Command, Option } from "commander";
import { flagOf, GROUPS, type OptionSpec } from "../../options/table.js";
import { newProgram } from "./commander.js";
import { COMMON_OPTIONS, EXAMPLES, SHORT_EXEC, SUMMARY, USAGE } from "./manual.js";

const COMMON_EXAMPLES = 6;

export function helpText(columns: number): string {
  const examples = EXAMPLES.map(([purpose, command]) => `  # ${purpose}\n  ${command}\n`).join("");
  const options = createProgram().configureHelp({ helpWidth: columns }).helpInformation();
  return `${options}\nExamples:\n${examples}\nA variable such as TQDM_MININTERVAL=5 sets an option's default.\nTo install the man page, run tqdm --setup.\n`;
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

function createProgram(): Command {
  const program = newProgram().usage(USAGE.join("\n       tqdm ")).description(SUMMARY);
  for (const [group, specs] of Object.entries(GROUPS)) {
    program.optionsGroup(`${group}:`);
    for (const [name, { kind, help }] of Object.entries<OptionSpec>(specs)) {
      const value = kind.takes || kind.isOptional ? `[${kind.placeholder}]` : `<${kind.placeholder}>`;
      program.addOption(new Option(`${flagOf(name)} ${value}`, help));
      if (name === "exec") program.option("-x <COMMAND...>", SHORT_EXEC);
    }
  }
  return program
    .option("-h", "Print the common options.")
    .option("--help", "Print this help.")
    .option("-v, --version", "Print the version. -v works only as the sole option.");
}
