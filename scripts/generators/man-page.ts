import { EXAMPLES, EXIT_STATUSES, SHORT_EXEC, SIGNALS, SUMMARY, USAGE } from "../../src/cli/arguments/manual.js";
import { PIPE_FIELDS } from "../../src/cli/arguments/settings.js";
import { meterFields } from "../../src/format/fields.js";
import { SERVICES } from "../../src/integrations/chat/services.js";
import { flagOf, GROUPS, OPTION_NAMES, OPTIONS, type OptionSpec } from "../../src/options/table.js";

const REVISED = "2026-12-25";

const SPELLINGS = `Write a value after a space or an equals sign. The spellings --unit_scale, --unit-scale and -unit_scale
are the same. A BOOL is true, false, 1, 0 or None, in upper or lower case. An option whose BOOL is left out is true.`;

const WRAPPER = `With -x or --shell, tqdm runs a command and shows how far it is. On a first run, the percentage comes from
how much of its input the command has read. From the second run on, it comes from the earlier runs of the same command.`;

export function manPage(): string {
  const jobFlags = OPTION_NAMES.filter((name) => OPTIONS[name].scope === "job" || name === "remember").map(flagOf);
  const fields = ["bar", ...Object.keys(PIPE_FIELDS), ...Object.keys(meterFields({ n: 0 }))].sort();
  return `${[
    `.TH TQDM 1 ${REVISED} tqdm-node "User Commands"`,
    ".SH NAME",
    "tqdm \\- a progress meter for pipes and commands",
    ".SH SYNOPSIS",
    USAGE.map((usage) => `.B tqdm\n${prose(usage)}`).join("\n.br\n"),
    ".SH DESCRIPTION",
    prose(`${SUMMARY} tqdm counts lines, or bytes with --bytes. A problem with the meter never stops the data.`),
    ".PP",
    prose(WRAPPER),
    ".SH OPTIONS",
    prose(SPELLINGS),
    ...Object.entries(GROUPS).flatMap(([group, specs]) => [
      `.SS ${group}`,
      ...Object.entries<OptionSpec>(specs).map(option),
    ]),
    item("-h", "Print the common options."),
    item("--help", "Print every option."),
    item("-v, --version", "Print the version. -v works only as the sole option."),
    ".SH FORMAT",
    prose(
      `The value of --bar_format is text with fields in it. A field is written {name} or {name:spec}, with Python's format specs: {rate:.1f}, {n:,d}, {bar:20}, {eta:%H:%M}.`,
    ),
    prose(`An unknown value shows as ?. The fields are ${fields.join(", ")}.`),
    ".SH ENVIRONMENT",
    item(
      "TQDM_<OPTION>",
      `A default for that option, such as TQDM_MININTERVAL=5. These options have no variable, because each belongs to one job: ${jobFlags.join(", ")}.`,
    ),
    ...Object.entries(SERVICES).map(([name, { channelVariable }]) =>
      item(
        `TQDM_${name.toUpperCase()}_TOKEN, ${channelVariable}`,
        `The bot's token and where it posts, for --notify ${name}.`,
      ),
    ),
    item("NO_COLOR", "If it is set, the meter has no colour, unless --colour is given."),
    item("CI", "If it is set to anything but false or 0, tqdm writes log lines instead of a bar."),
    item("TERM", "If it is dumb, tqdm writes log lines instead of a bar."),
    item("LC_ALL, LC_CTYPE, LANG", "If the locale names a charset other than UTF-8, the bar is ASCII."),
    ".SH SIGNALS",
    ...SIGNALS.map(([signal, meaning]) => item(signal, meaning)),
    ".SH EXIT STATUS",
    prose("When tqdm runs a command, it exits with that command's status. It has these statuses of its own:"),
    ...EXIT_STATUSES.map(([status, meaning]) => item(status, meaning)),
    ".SH EXAMPLES",
    ...EXAMPLES.map(([purpose, command]) => `.TP\n${prose(purpose)}:\n.nf\n\\&${escaped(command)}\n.fi`),
    ".SH SEE ALSO",
    ".BR cat (1),\n.BR pv (1)",
  ].join("\n")}\n`;
}

function option([name, { kind, help }]: [string, OptionSpec]): string {
  const value = kind.takes || kind.isOptional ? `[\\fI${kind.placeholder}\\fR]` : `\\fI${kind.placeholder}\\fR`;
  const entry = `.TP\n\\fB${escaped(flagOf(name))}\\fR ${value}\n${prose(help)}`;
  return name === "exec" ? `${entry}\n${item("-x COMMAND...", SHORT_EXEC)}` : entry;
}

function item(tag: string, text: string): string {
  return `.TP\n\\fB${escaped(tag)}\\fR\n${prose(text)}`;
}

/** roff wants short lines, and takes one that starts with a dot for a request. */
function prose(text: string): string {
  const lines =
    escaped(text)
      .replace(/\s+/g, " ")
      .match(/\S.{0,70}(?= |$)/g) ?? [];
  return lines.map((line) => line.replace(/^\./, "\\&.")).join("\n");
}

function escaped(text: string): string {
  return text.replaceAll("\\", "\\e").replaceAll("-", "\\-").replaceAll("'", "\\(aq").replaceAll("^", "\\(ha");
}
