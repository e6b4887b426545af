import { fstatSync } from "node:fs";
import { isTerminal, TerminalSize } from "../display/terminal.js";
import { colourCode } from "../format/colour.js";
import { quote } from "../format/harmless.js";
import { colour } from "../options/kinds.js";
import { type GivenOptions, UsageError } from "../options/read.js";
import { flagOf, type Settings } from "../options/table.js";
import { asyncIo, writeAll } from "../pipe/io.js";
import { commandLine } from "../system/raw-path.js";
import { type Arguments, isCopyable, isOftenSplit, isStdinPiped, normalise } from "./arguments.js";
import { describeError } from "./errors.js";
import { exit, type Outcome } from "./exit.js";
import { installFiles, version } from "./own-files.js";
import { helpText, parseFlags } from "./parser.js";
import { PipeJob } from "./pipe-job.js";
import { readSettings } from "./settings.js";
import { Stage } from "./stage.js";
import { stderr } from "./stderr.js";

const ONE_COPY_ONLY = ["rateLimit", "sync", "stats"] as const;

// Should the job ever stop without an outcome, that is no success.
process.exitCode = 1;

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
    const stage = new Stage(settings, readsStdin && isTerminal(0));
    if (overflowed && !settings.exec) checkOverflow(overflowed, operands, stage);
    if (given.total?.text.trim() === "")
      stage.say("WARNING", "--total is empty, so the total is unknown; check what computes it");
    if (settings.colour && !colourCode(settings.colour)) {
      stage.say("WARNING", `there is no colour ${quote(settings.colour)}, so the bar is plain; use ${colour.expected}`);
      settings.colour = null;
    }
    return await runJob(settings, given, operands, stage);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return refuse(error, { options, operands });
  }
}

async function runJob(settings: Settings, given: GivenOptions, operands: string[], stage: Stage): Promise<Outcome> {
  if (settings.manpath || settings.comppath) return installFiles(settings, stage);
  if (settings.notify) (await import("./notify.js")).notify(settings.notify, stage);
  const inputs = operands.length > 0 ? operands : ["-"];
  const hasIds = settings.regex && (await import("./captures.js")).groupNames(settings.regex).includes("id");
  if (!(settings.pid || settings.exec || settings.collect || hasIds)) return new PipeJob(settings, inputs, stage).run();

  const idle = ONE_COPY_ONLY.find((name) => given[name] && settings[name]);
  if (idle)
    stage.say(
      "WARNING",
      `${flagOf(idle)} has no effect here, since it belongs to one metered copy; give it to another tqdm`,
    );
  if (settings.pid) return (await import("./pid-job.js")).watchProcess(settings.pid, settings, stage);
  if (settings.exec) return (await import("./exec-job.js")).execute(operands, settings, stage);
  return (await import("./collect-job.js")).collect(settings, inputs, stage);
}

/** A stray word after an option would be taken for a file, and the data on stdin would go unread. */
function checkOverflow(flag: string, operands: string[], stage: Stage): void {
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
  stage.say("WARNING", `copying ${quote(word)} instead of stdin; ${fix}; if it is meant, put -- before the files`);
}

/** A slip in an option must not cost a backup, so the data still goes through. */
async function refuse({ message }: UsageError, { options, operands }: Arguments): Promise<Outcome> {
  const stage = new Stage({ display: "none", log: "ERROR" });
  stage.say("ERROR", message);
  if (options.some((option) => /^--(?:pid|exec)=/.test(option))) return 2;
  // A word that names no file may be part of the slip.
  const files = operands.filter((operand) => operand === "-" || isCopyable(operand));
  const inputs = (files.length > 0 ? files : ["-"]).filter((input) => input !== "-" || !isTerminal(0));
  await new PipeJob({ bytes: true, total: null, progressFile: null, report: null }, inputs, stage).run();
  return 2;
}

async function print(text: string): Promise<Outcome> {
  return writeAll(asyncIo, 1, Buffer.from(text)).then(
    () => 0,
    (error) => (error.code === "EPIPE" ? "SIGPIPE" : Promise.reject(error)),
  );
}
