import { fstatSync } from "node:fs";
import { processState } from "../api/bar/process-state.js";
import { colour } from "../options/kinds.js";
import { type GivenOptions, UsageError } from "../options/read.js";
import { flagOf, type Settings } from "../options/table.js";
import { asyncIo, writeAll } from "../pipe/copy/io.js";
import { commandLine } from "../system/raw-path.js";
import { isTerminal, TerminalSize } from "../system/terminal.js";
import { colourCode } from "../text/colour.js";
import { quote } from "../text/escape.js";
import { type Arguments, isCopyable, isOftenSplit, isStdinPiped, normalise } from "./arguments/normalise.js";
import { helpText, parseFlags } from "./arguments/parser.js";
import { readSettings } from "./arguments/settings.js";
import { installFiles, version } from "./jobs/own-files.js";
import { PipeJob } from "./jobs/pipe-job.js";
import { describeError } from "./process/errors.js";
import { exit, type Outcome } from "./process/exit.js";
import { stderr } from "./process/stderr.js";
import { StderrUi } from "./process/stderr-ui.js";

const ONE_COPY_ONLY = ["rateLimit", "sync", "stats"] as const;

// Should the job ever stop without an outcome, that is no success.
process.exitCode = 1;
// The copy reports its failures through its promise. What throws in a timer is the meter's, and costs only the meter.
process.on("uncaughtException", (error) =>
  processState.warnOnce(`the meter failed, and the job goes on: ${describeError(error)}`, "the meter"),
);

run(normalise(commandLine()))
  .catch((error: unknown) => {
    stderr.write(`tqdm: ${describeError(error)}\n`);
    return 1;
  })
  .then(exit);

async function run({ options, operands, overflowed }: Arguments): Promise<Outcome> {
  try {
    const { given, wants } = parseFlags(options);
    if (wants === "help")
      return await print(helpText(Math.min((isTerminal(1) && new TerminalSize(1).columns) || 80, 120)));
    if (wants === "version") return await print(`${await version()}\n`);
    const settings = readSettings(given, operands, process.env);
    const readsStdin = !settings.exec && !settings.pid && (operands.length === 0 || operands.includes("-"));
    const ui = new StderrUi(settings, readsStdin && isTerminal(0));
    if (overflowed && !settings.exec) checkOverflow(overflowed, operands, ui);
    if (given.total?.text.trim() === "")
      ui.log("WARNING", "--total is empty, so the total is unknown; check what computes it");
    if (settings.colour && !colourCode(settings.colour)) {
      ui.log("WARNING", `there is no colour ${quote(settings.colour)}, so the bar is plain; use ${colour.expected}`);
      settings.colour = null;
    }
    return await runJob(settings, given, operands, ui);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return refuse(error, { options, operands });
  }
}

async function runJob(settings: Settings, given: GivenOptions, operands: string[], ui: StderrUi): Promise<Outcome> {
  if (settings.manpath || settings.comppath) return installFiles(settings, ui);
  if (settings.notify) (await import("./jobs/notify.js")).notify(settings.notify, ui);
  const inputs = operands.length > 0 ? operands : ["-"];
  const hasIds = settings.regex && (await import("./jobs/captures.js")).groupNames(settings.regex).includes("id");
  if (!(settings.pid || settings.exec || settings.collect || hasIds)) return new PipeJob(settings, inputs, ui).run();

  const idle = ONE_COPY_ONLY.find((name) => given[name] && settings[name]);
  if (idle)
    ui.log(
      "WARNING",
      `${flagOf(idle)} has no effect here, since it belongs to one metered copy; give it to another tqdm`,
    );
  if (settings.pid) return (await import("./jobs/pid-job.js")).watchProcess(settings.pid, settings, ui);
  if (settings.exec) return (await import("./jobs/exec-job.js")).execute(operands, settings, ui);
  return (await import("./jobs/collect-job.js")).collect(settings, inputs, ui);
}

/** A stray word after an option would be taken for a file, and the data on stdin would go unread. */
function checkOverflow(flag: string, operands: string[], ui: StderrUi): void {
  const [word = ""] = operands;
  if (!isStdinPiped() && !fstatSync(0).isFile()) return;
  if (!operands.some(isCopyable)) {
    throw new UsageError(
      `${quote(word)} is neither a file to copy nor a value that ${flag} takes; give ${flag} one value, in quotes if it has spaces`,
    );
  }
  if (!isOftenSplit(flag)) return;
  const fix =
    flag === "--total"
      ? "if it came from wc or du, give --total the number alone"
      : `if it belongs to ${flag}, give that one value, in quotes`;
  ui.log("WARNING", `copying ${quote(word)} instead of stdin; ${fix}; if it is meant, put -- before the files`);
}

/** A slip in an option must not cost a backup, so the data still goes through. */
async function refuse({ message }: UsageError, { options, operands }: Arguments): Promise<Outcome> {
  const ui = new StderrUi({ display: "none", log: "ERROR" });
  ui.log("ERROR", message);
  if (options.some((option) => /^--(?:pid|exec)=/.test(option))) return 2;
  // A word that names no file may be part of the slip.
  const files = operands.filter((operand) => operand === "-" || isCopyable(operand));
  const inputs = (files.length > 0 ? files : ["-"]).filter((input) => input !== "-" || !isTerminal(0));
  await new PipeJob({ bytes: true, total: null, progressFile: null, report: null }, inputs, ui).run();
  return 2;
}

async function print(text: string): Promise<Outcome> {
  return writeAll(asyncIo, 1, Buffer.from(text)).then(
    () => 0,
    (error) => (error.code === "EPIPE" ? "SIGPIPE" : Promise.reject(error)),
  );
}
