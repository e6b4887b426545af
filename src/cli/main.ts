import { processState } from "../api/bar/process-state.js";
import { type GivenOptions, UsageError } from "../options/read.js";
import { flagOf, type Settings } from "../options/table.js";
import { asyncIo, writeAll } from "../pipe/copy/io.js";
import { commandLine } from "../system/raw-path.js";
import { isTerminal, TerminalSize } from "../system/terminal.js";
import { helpText } from "./arguments/help.js";
import { checkLikelyMistakes } from "./arguments/likely-mistakes.js";
import { type Arguments, normalise } from "./arguments/normalise.js";
import { readFlags, readSettings } from "./arguments/settings.js";
import { copyWithBar } from "./jobs/copy/job.js";
import { installFiles, version } from "./own-files.js";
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

async function run(words: Arguments): Promise<Outcome> {
  const { options, operands } = words;
  // Copies there come out with other bytes than went in.
  if (process.versions.deno) throw new Error("the command can't copy safely under Deno; run it with Node or Bun");
  try {
    if (options.includes("--help"))
      return await print(helpText(Math.min((isTerminal(1) && new TerminalSize(1).columns) || 80, 120)));
    if (options.includes("--version")) return await print(`${version()}\n`);
    const given = readFlags(options);
    const settings = readSettings(given, operands, process.env);
    const readsStdin = !settings.exec && !settings.pid && (operands.length === 0 || operands.includes("-"));
    const ui = new StderrUi(settings, readsStdin && isTerminal(0));
    checkLikelyMistakes(words, given, settings, ui);
    return await runJob(settings, given, operands, ui);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return (await import("./jobs/copy/refuse.js")).refuse(error);
  }
}

async function runJob(settings: Settings, given: GivenOptions, operands: string[], ui: StderrUi): Promise<Outcome> {
  if (settings.manpath || settings.comppath) return installFiles(settings, ui);
  if (settings.notify) (await import("./notify.js")).notify(settings.notify, ui);
  const inputs = operands.length > 0 ? operands : ["-"];
  const hasIds = settings.regex && (await import("./jobs/copy/captures.js")).groupNames(settings.regex).includes("id");
  if (!(settings.pid || settings.exec || settings.collect || hasIds)) return copyWithBar(settings, inputs, ui);
  if (typeof settings.stopAt === "number")
    throw new UsageError("--stop_at needs one count; take the group id out of --regex");

  const idle = [...ONE_COPY_ONLY, ...(settings.pid ? (["remember"] as const) : [])].find(
    (name) => given[name] && settings[name],
  );
  if (idle)
    ui.log(
      "WARNING",
      `${flagOf(idle)} has no effect here, since it belongs to one metered copy; give it to another tqdm`,
    );
  if (settings.pid) return (await import("./jobs/pid/job.js")).watchProcesses(settings.pid, settings, ui);
  if (settings.exec) return (await import("./jobs/exec/job.js")).execute(operands, settings, ui);
  return (await import("./jobs/collect/job.js")).collect(settings, inputs, ui);
}

async function print(text: string): Promise<Outcome> {
  return writeAll(asyncIo, 1, Buffer.from(text)).then(
    () => 0,
    (error) => (error.code === "EPIPE" || error.code === "EOF" ? "SIGPIPE" : Promise.reject(error)),
  );
}
