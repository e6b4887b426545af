// The one list of options: it drives the parser, the TQDM_* variables, the library's checks, --help, the man page and
// the completions.

import { ETA_NAMES } from "../progress/eta/estimator.js";
import { BYTE_UNITS } from "../progress/snapshot.js";
import type { Kind, SharedKind } from "./kinds.js";
import * as kind from "./kinds.js";
import type { TqdmOptions } from "./library-options.js";
import { CALLBACK, FLAG, numberRule, ofType, type Rule, withMethod } from "./rules.js";

const LOG_LEVELS = ["CRITICAL", "FATAL", "ERROR", "WARN", "WARNING", "INFO", "DEBUG", "NOTSET"] as const;

export interface OptionSpec {
  kind: Kind;
  help: string;
  /** "meter": the library has it too. "job": it selects the job, so no variable may set it. */
  scope: "meter" | "command" | "job";
}

const meter = <Value>(kind: SharedKind<Value>, help: string) => ({ kind, help, scope: "meter" as const });
const command = <Value>(kind: Kind<Value>, help: string) => ({ kind, help, scope: "command" as const });
const job = <Value>(kind: Kind<Value>, help: string) => ({ kind, help, scope: "job" as const });

export const GROUPS = {
  "What to count": {
    bytes: job(kind.boolean, "Count bytes instead of lines, in units of B, kB, MB (powers of 1024)."),
    delim: job(
      kind.delimiter,
      String.raw`What ends a line: any text, with escapes such as \0, \t, \r\n, \x1e. Default: \n.`,
    ),
    update: job(kind.boolean, "Read a number from each line, and add it to the count."),
    updateTo: job(kind.boolean, "Read a number from each line, and make it the count."),
    updateLeft: job(kind.boolean, "Read what is left from each line. The largest number so far is the total."),
    regex: job(
      kind.pattern,
      "Try a pattern on each line. Groups named n, total and desc set those. A group named item counts one; without n or item, each match does. A group named id makes one bar for each value.",
    ),
    detect: job(
      kind.boolean,
      "Follow the progress that the input reports, such as 40%, 4/10, 4 of 10 or 2 MiB / 5 MiB. Until there is any, count lines.",
    ),
    pid: job(
      kind.processes,
      "Copy nothing, and show how far these processes are through their open files. A name stands for all your processes of that name. For a tqdm, show its own bars. May be repeated. Linux only.",
    ),
    total: meter(
      kind.total,
      "The expected count: 1200, 1e6, 1.5G, 1.5GiB. @FILE measures a file, and @DIR what tar makes of it; several add up. Default: found by itself for files.",
    ),
    remember: meter(
      kind.runName,
      "Keep the last few runs under this name. They sharpen the time remaining, and stand in for a missing --total. A command is remembered anyway, by its folder and its line; this names it instead.",
    ),
    history: command(
      kind.boolean,
      "With false, keep this job out of --jobs, store nothing about it, and use no earlier run. Default: true.",
    ),
    initial: meter(kind.amount, "The count to start from. Default: 0."),
  },
  "Commands and many bars": {
    collect: job(
      kind.boolean,
      "Turn the progress records in the input into bars, with their sum, and pass the other lines on.",
    ),
    exec: job(
      kind.boolean,
      "Run the command that follows --, and show how far it is. Beside an option that counts or moves data, its stdout is the input. Its exit status is ours.",
    ),
    shell: job(
      kind.shellLine,
      "Run this line in a shell, as --exec runs a command. If any stage of a pipeline fails, the job fails.",
    ),
    jobs: job(
      { ...kind.text("NAME"), isOptional: true },
      "Copy nothing, and list your running jobs and the latest ended ones, or only those with this label.",
    ),
    expected: command(
      kind.seconds,
      "How long that command usually takes, such as 90s. It gives a percentage while nothing better is known.",
    ),
  },
  Limits: {
    timeout: job(
      kind.seconds,
      "End the job with status 124 after this long, such as 2h. A command and its descendants get SIGTERM, and SIGKILL 10 s later.",
    ),
    stallTimeout: job(
      kind.seconds,
      "End the job as --timeout does once it has neither moved data nor computed for this long, such as 10m.",
    ),
  },
  "The data": {
    null: job(kind.boolean, "Discard the input instead of passing it on."),
    tee: job(kind.boolean, "Copy the input to stderr as well."),
    output: job(
      kind.dataPath,
      "Write to this file or device instead of stdout. With -x, --shell or --min_size, a file is replaced only if the job succeeds.",
    ),
    minSize: job(
      kind.minimumSize,
      "Fail with status 1 if less data than this arrives, such as 10M, or 50% of the file that --output replaces. The old file then stays.",
    ),
    stopAt: job(kind.limit, "Pass exactly this many counted units, such as 4G, and end. It is also the default total."),
    sparse: command(kind.boolean, "Leave holes for runs of zeros, where the output is a regular file. Linux only."),
    rateLimit: command(kind.rate, "Pass at most this many counted units a second, such as 1.5M."),
    sync: command(kind.boolean, "Count only what has reached the disk."),
    zeroCopy: job(
      kind.boolean,
      "With --bytes, splice into a pipe instead of copying, on Linux. The risk: if the input file or the writer's memory changes before the reader reads, the reader gets the changed data.",
    ),
    bufSize: command(kind.bufferSize, "The most to read at once, from 8K to 64M. Default: whatever is fastest."),
  },
  "The meter's text": {
    desc: meter(kind.text("TEXT"), "A label before the meter. Default: for a command, the name of its program."),
    postfix: meter(kind.postfix, "Text after the rate."),
    unit: meter(kind.text("TEXT"), "The name of what is counted. Default: it."),
    unitScale: meter(kind.scale, "Show counts with k, M and G; or multiply them by N."),
    unitDivisor: meter(kind.positive, "What k, M and G are powers of. Default: 1000."),
    byteUnits: meter(
      kind.choice("NAME", BYTE_UNITS),
      "Show bytes as iec (MiB, MiB/s), si (powers of 1000) or bits (Mb, Mb/s). Default: as Python does, with 1024 for the count and 1000 for the rate.",
    ),
    barFormat: meter(kind.text("FORMAT"), "The layout, as a Python format string. Default: {l_bar}{bar}{r_bar}."),
    ascii: meter(kind.glyphs, "Draw the bar in ASCII, or in these characters from empty to full."),
    colour: meter(kind.colour, "The bar's colour: a name such as green, or #rrggbb."),
    ncols: meter(kind.cells, "The width of the line; 0 leaves out the bar. Default: the terminal's."),
    eta: meter(
      kind.choice("NAME", ETA_NAMES),
      "How to estimate the time remaining: auto, ema, average or regression. Default: auto, or ema if --smoothing is given.",
    ),
    smoothing: meter(kind.fraction, "From 0, the mean rate, to 1, the latest rate. Default: 0.3."),
  },
  "Where and when it shows": {
    display: meter(
      kind.display,
      "auto, bar, pinned, lines, json, percent or none. On a terminal, auto draws in place, and pins the bar to the bottom row once another program writes; bar never pins it, and pinned always does. Elsewhere, auto is lines. Default: auto.",
    ),
    disable: meter(kind.boolean, "Show no meter. None: only where stderr is no terminal."),
    leave: meter(kind.boolean, "Keep the last frame. None: only on the top row. Default: true."),
    position: meter(kind.cells, "The row to draw on, from 0. Default: the first free one."),
    nrows: meter(kind.cells, "The most rows that bars may take. Default: the terminal's."),
    delay: meter(kind.seconds, "Show nothing for this long. Default: 0."),
    wait: command(kind.boolean, "Draw nothing and start no clock until the first byte."),
    mininterval: meter(kind.seconds, "The least time between frames. Default: 0.1."),
    maxinterval: meter(
      kind.seconds,
      "The time between log lines, and the most that --miniters holds a frame back. Default: 10, or for log lines a given --mininterval.",
    ),
    miniters: meter(kind.threshold, "The least progress between frames. Default: 0."),
    log: command(
      kind.choice("LEVEL", LOG_LEVELS),
      "Which messages to print: CRITICAL, ERROR, WARNING, INFO or DEBUG. Default: INFO.",
    ),
  },
  "Beside the meter": {
    stats: command(kind.boolean, "End with a summary: amount, time, rates, and which side was waited for."),
    progressFile: meter(kind.path("file"), "Keep the meter in a text file, replaced every second."),
    report: meter(kind.path("file"), "Keep a self-contained HTML page with the bar, the rate over time and the waits."),
    notify: command(
      kind.choice("SERVICE", ["desktop", "slack", "discord", "telegram"]),
      "With desktop, give one notice when the job ends. With slack, discord or telegram, post one message and edit it; the credentials come from TQDM_SLACK_TOKEN and its like.",
    ),
    taskbar: command(kind.boolean, "Show progress on the terminal's tab or taskbar button too."),
  },
  "Accepted for Python tqdm's sake, with no effect": {
    dynamicNcols: meter(kind.boolean, "Resizes are always followed, unless --ncols is given."),
    writeBytes: meter(kind.boolean, "The meter is always UTF-8 or ASCII."),
    lockArgs: meter(kind.text("TEXT", ["anything", () => true]), "There is no lock."),
  },
  "Setting up": {
    setup: job(kind.boolean, "Install the man page and the completions for bash, zsh and fish in your XDG folders."),
    manpath: job(kind.path("directory"), "Write the man page, tqdm.1, into DIR."),
    comppath: job(kind.path("directory"), "Write the bash completion, tqdm_completion.sh, into DIR."),
  },
} satisfies Record<string, Record<string, OptionSpec>>;

type Intersection<Union> = (Union extends unknown ? (part: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type Table = Intersection<(typeof GROUPS)[keyof typeof GROUPS]>;

export type OptionName = keyof Table;

/** null stands for Python's None. */
export type Settings = {
  [Name in OptionName]?: Exclude<ReturnType<Table[Name]["kind"]["parse"]>, undefined> | null;
};

export const OPTIONS: Readonly<Record<OptionName, OptionSpec>> = Object.assign({}, ...Object.values(GROUPS));
export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];

type MeterName = { [Name in OptionName]: Table[Name]["scope"] extends "meter" ? Name : never }[OptionName];
export const METER_NAMES = OPTION_NAMES.filter((name) => OPTIONS[name].scope === "meter") as MeterName[];

/** The options that only a program can give. */
const LIBRARY_ONLY: Record<Exclude<keyof TqdmOptions, MeterName>, Rule> = {
  fields: ofType("object"),
  file: withMethod("an object with a write method", "write"),
  parent: withMethod("another bar", "snapshot"),
  fixedTotal: FLAG,
  weight: numberRule("a number, 0 or more", (n) => n >= 0 && n < Infinity),
  onProgress: CALLBACK,
  captureConsole: FLAG,
  clock: CALLBACK,
};

export const LIBRARY_RULES: ReadonlyMap<string, Rule> = new Map([
  ...METER_NAMES.map((name) => [name, (OPTIONS[name].kind as SharedKind).rule] as const),
  ...Object.entries(LIBRARY_ONLY),
]);

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)}`;
}

export function variableOf(name: string): string {
  return `TQDM_${flagOf(name).slice(2).toUpperCase()}`;
}
