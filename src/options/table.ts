// The one list of options: it drives the parser, the TQDM_* variables, the library's checks, --help, the man page and
// the completions.

import { ETA_NAMES } from "../progress/eta/estimator.js";
import { BYTE_UNITS } from "../progress/snapshot.js";
import type { Kind, SharedKind } from "./kinds.js";
import * as kind from "./kinds.js";
import type { TqdmOptions } from "./library-options.js";
import { CALLBACK, FLAG, NOT_NEGATIVE, ofType, type Rule, withMethod } from "./rules.js";

const LOG_LEVELS = ["CRITICAL", "FATAL", "ERROR", "WARN", "WARNING", "INFO", "DEBUG", "NOTSET"] as const;

export interface OptionSpec {
  kind: Kind;
  help: string;
  /**
   * "meter": the library has the option too. "command": only the command line has it. "job": it belongs to one run, so
   * no TQDM_* variable may set it.
   */
  scope: "meter" | "command" | "job";
}

const meter = <Value>(kind: SharedKind<Value>, help: string) => ({ kind, help, scope: "meter" as const });
const command = <Value>(kind: Kind<Value>, help: string) => ({ kind, help, scope: "command" as const });
const job = <Value>(kind: Kind<Value>, help: string) => ({ kind, help, scope: "job" as const });

export const GROUPS = {
  "What to count": {
    bytes: job(kind.boolean, "Count bytes instead of lines. Sizes show as kB, MB and GB, in powers of 1024."),
    delim: job(
      kind.delimiter,
      String.raw`The text that ends a line. It may have escapes such as \0, \t, \r\n or \x1e. Default: \n.`,
    ),
    update: job(kind.boolean, "Read a number from each line, and add it to the count."),
    updateTo: job(kind.boolean, "Read a number from each line, and make it the count."),
    updateLeft: job(
      kind.boolean,
      "Read a number from each line, and take it as the amount that is left. The largest number so far is the total.",
    ),
    regex: job(
      kind.pattern,
      "Read the progress from each line with a regular expression. The groups named n, total and desc set the count, the total and the label. A group named item adds one to the count. A pattern with neither n nor item counts the lines that it matches. A group named id makes one bar for each of its values.",
    ),
    detect: job(
      kind.boolean,
      "Follow the progress that the input reports, such as 40%, 4/10, 4 of 10 or 2 MiB / 5 MiB. tqdm counts lines until it finds such a figure.",
    ),
    pid: job(
      kind.processes,
      "Show how far running processes are through their open files, and copy nothing. Give process ids, or a name such as gzip for all your processes of that name. If a process is a tqdm, its own bars are shown. You can repeat this option. Linux only.",
    ),
    total: meter(
      kind.total,
      "The expected count, such as 1200, 1e6 or 1.5G. Write @FILE to measure a file, or @DIR to measure the tar archive of a folder. Several @ totals add up. Default: tqdm measures the input if it is a file.",
    ),
    remember: meter(
      kind.runName,
      "Remember the last few runs of this job under NAME. Earlier runs improve the time remaining, and give a total if --total is missing. A command under -x is remembered anyway, so it needs a name only if its arguments change between runs.",
    ),
    history: command(
      kind.boolean,
      "Store figures about this job, and use those of its earlier runs. With false, tqdm does neither, and --jobs leaves the job out. Default: true.",
    ),
    initial: meter(kind.amount, "The count to start from. Default: 0."),
  },
  "Commands and many bars": {
    collect: job(
      kind.boolean,
      "Show the bars of other programs, with their sum. The input is the JSON lines that --display json writes. All other lines pass on.",
    ),
    exec: job(
      kind.boolean,
      "Run the command that follows --, and show how far it is. tqdm exits with the command's status. If you also give an option that counts or moves data, such as --bytes or --output, tqdm copies and counts the command's stdout.",
    ),
    shell: job(
      kind.shellLine,
      "Run this line in a shell, as --exec runs a command. If any command in a pipeline fails, the job fails.",
    ),
    jobs: job(
      { ...kind.text("NAME"), isOptional: true },
      "List your running jobs and those that ended recently, and copy nothing. With NAME, list only the jobs that have this label or --remember name.",
    ),
    expected: command(
      kind.seconds,
      "How long the command of -x or --shell usually takes, such as 90s. tqdm takes the percentage from this time if it has no better source.",
    ),
  },
  Limits: {
    timeout: job(
      kind.seconds,
      "End the job with status 124 after this long, such as 2h. A command and all the processes that it started get SIGTERM, and SIGKILL 10 s later.",
    ),
    stallTimeout: job(
      kind.seconds,
      "End the job with status 124 once it has done nothing for this long, such as 10m. Moving data and computing both count as work.",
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
      "Fail with status 1 if less data than this arrives. Give a size such as 10M, or a percentage of the file that --output replaces, such as 50%. After that failure, the old file is untouched.",
    ),
    stopAt: job(
      kind.limit,
      "Pass exactly this many lines, or bytes with --bytes, and then end. This amount is also the default total.",
    ),
    sparse: command(
      kind.boolean,
      "Leave holes instead of writing runs of zeros, if the output is a regular file. Linux only.",
    ),
    rateLimit: command(kind.rate, "Pass at most this many lines a second, or bytes with --bytes, such as 1.5M."),
    sync: command(kind.boolean, "Count only what has reached the disk."),
    zeroCopy: job(
      kind.boolean,
      "Move bytes into the output pipe without copying them, which is faster. It needs --bytes and Linux. The risk is that the next program gets changed data, if the input file or the writing program's memory changes before it reads.",
    ),
    bufSize: command(kind.bufferSize, "The most bytes to read at once, from 8K to 64M. Default: whatever is fastest."),
  },
  "The meter's text": {
    desc: meter(kind.text("TEXT"), "A label before the meter. Default: for a command, the name of its program."),
    postfix: meter(kind.postfix, "Text to show after the rate."),
    unit: meter(kind.text("TEXT"), "The name of what is counted, such as files. Default: it, for iterations."),
    unitScale: meter(kind.scale, "Show counts with k, M and G. With a number N, multiply the counts by N instead."),
    unitDivisor: meter(kind.positive, "The number that k, M and G are powers of. Default: 1000, or 1024 with --bytes."),
    byteUnits: meter(
      kind.choice("NAME", BYTE_UNITS),
      "Show bytes as iec (MiB, MiB/s), si (powers of 1000) or bits (Mb, Mb/s). Default: powers of 1024 for the count and of 1000 for the rate, as in Python tqdm.",
    ),
    barFormat: meter(kind.text("FORMAT"), "The layout, as a Python format string. Default: {l_bar}{bar}{r_bar}."),
    ascii: meter(
      kind.glyphs,
      "Draw the bar in ASCII. To choose the characters, list them from empty to full, as in ' .oO'.",
    ),
    colour: meter(kind.colour, "The bar's colour: a name such as green, or #rrggbb."),
    ncols: meter(
      kind.cells,
      "The width of the meter in columns. With 0, the meter has figures but no bar. Default: the terminal's width.",
    ),
    eta: meter(
      kind.choice("NAME", ETA_NAMES),
      "How to estimate the time remaining: auto, ema, average or regression. Default: auto, or ema if --smoothing is given.",
    ),
    smoothing: meter(
      kind.fraction,
      "How fast the shown rate follows changes. 0 gives the mean rate of the whole run, and 1 gives the latest rate. Default: 0.3.",
    ),
  },
  "Where and when it shows": {
    display: meter(
      kind.display,
      "How to show the progress. auto draws a bar on a terminal, moves it to the bottom row once another program prints, and writes log lines if stderr is no terminal. bar never moves it to the bottom row, and pinned keeps it there from the start. lines writes log lines, json writes JSON lines, percent writes only the percentage, and none writes nothing. Default: auto.",
    ),
    disable: meter(kind.boolean, "Show no meter. With the value None, show a meter only if stderr is a terminal."),
    leave: meter(
      kind.boolean,
      "Leave the finished meter on the screen. With the value None, leave only the top bar. Default: true.",
    ),
    position: meter(
      kind.cells,
      "The row to draw on when there are several bars, counted from 0. Default: the first free row.",
    ),
    nrows: meter(kind.cells, "The most rows that bars may take. Default: the terminal's height."),
    delay: meter(kind.seconds, "Show no meter until the job has run for this long, such as 5s. Default: 0."),
    wait: command(kind.boolean, "Draw nothing and start no clock until the first byte arrives."),
    mininterval: meter(kind.seconds, "The shortest time between two updates of the meter. Default: 0.1 s."),
    maxinterval: meter(
      kind.seconds,
      "The time between log lines. It is also the longest time that --miniters can delay an update. Default: 10 s; log lines use --mininterval instead if you give that.",
    ),
    miniters: meter(kind.threshold, "How much the count must grow between two updates of the meter. Default: 0."),
    log: command(
      kind.choice("LEVEL", LOG_LEVELS),
      "Which of its own messages tqdm prints: CRITICAL, ERROR, WARNING, INFO or DEBUG. ERROR hides warnings. Default: INFO.",
    ),
  },
  "Summaries and notices": {
    stats: command(
      kind.boolean,
      "Print a summary at the end. It gives the amount, the time, the rates, and how long tqdm waited for its input and its output.",
    ),
    progressFile: meter(kind.path("file"), "Keep the meter in this text file, which is replaced every second."),
    report: meter(
      kind.path("file"),
      "Keep the progress in this HTML page. The page shows the bar, the rate over time, and how long tqdm waited for each side.",
    ),
    notify: command(
      kind.choice("SERVICE", ["desktop", "slack", "discord", "telegram"]),
      "Send the progress to the desktop or a chat. desktop gives one notice when the job ends. slack, discord and telegram post one message and keep editing it; the man page names the variables for their tokens.",
    ),
    taskbar: command(kind.boolean, "Show progress on the terminal's tab or taskbar button too."),
  },
  "Accepted for Python tqdm's sake, with no effect": {
    dynamicNcols: meter(kind.boolean, "tqdm always follows the window's size, unless --ncols is given."),
    writeBytes: meter(kind.boolean, "The meter is always UTF-8 or ASCII."),
    lockArgs: meter(kind.text("TEXT", ["anything", () => true]), "tqdm needs no lock."),
  },
  "Setting up": {
    setup: job(kind.boolean, "Install the man page and the completions for bash, zsh and fish in your home folder."),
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
  weight: NOT_NEGATIVE,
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
