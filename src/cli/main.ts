import { UsageError } from "../options/read.js";
import { asyncIo, writeAll } from "../pipe/copy/io.js";
import { processState } from "../runtime/process-state.js";
import { commandLine } from "../system/raw-path.js";
import { isTerminal, TerminalSize } from "../system/terminal.js";
import { quote } from "../text/escape.js";
import { helpText, summaryText } from "./arguments/help.js";
import { checkLikelyMistakes } from "./arguments/likely-mistakes.js";
import { type Arguments, normalise } from "./arguments/normalise.js";
import { readFlags, readSettings } from "./arguments/settings.js";
import { copyWithBar } from "./jobs/copy/job.js";
import { type Job, planJob } from "./jobs/plan.js";
import { installFiles, ownPackage } from "./own-files.js";
import { describeError } from "./process/errors.js";
import { exit, type Outcome } from "./process/exit.js";
import { stderr } from "./process/stderr.js";
import { StderrUi } from "./process/stderr-ui.js";

/** bin/old-node.js sets it. */
const OLD_NODE = Symbol.for("tqdm-node.old-node");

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
    if (Reflect.get(globalThis, OLD_NODE))
      throw new UsageError(
        `Node 20.19 or later is needed, and this is ${process.version}; there is no meter until you install one`,
      );
    if (options.includes("--help") || options.includes("--h")) return await printHelp(options.includes("--help"));
    if (options.includes("--version")) return await print(`${(await ownPackage()).version}\n`);
    const given = readFlags(options);
    const settings = readSettings(given, operands, process.env);
    if (settings.manpath || settings.comppath || settings.setup) {
      await installFiles(settings);
      return settings.setup ? await print(await (await import("./setup.js")).setUp()) : 0;
    }
    const { job, warnings } = planJob(settings, given, operands);
    const ui = new StderrUi(job.settings, given, "inputs" in job ? job.inputs : []);
    checkLikelyMistakes(words, given, job.settings, ui);
    for (const warning of warnings) ui.log("WARNING", warning);
    return await runJob(job, words, ui);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return (await import("./jobs/copy/refuse.js")).refuse(error);
  }
}

async function runJob(job: Job, { missingPath }: Arguments, ui: StderrUi): Promise<Outcome> {
  const { settings } = job;
  if (settings.notify) (await import("./notify.js")).notify(settings.notify, ui);
  if (job.kind === "pid") return (await import("./jobs/pid/job.js")).watchProcesses(job.pids, settings, ui);
  if (job.kind === "exec") return (await import("./jobs/exec/job.js")).execute(job.command, settings, ui);
  const errorIfEmpty = missingPath && `stdin is empty, and there is no file ${quote(missingPath, 200)}; check the path`;
  if (job.kind === "collect") return (await import("./jobs/collect/job.js")).collect({ ...job, errorIfEmpty }, ui);
  return copyWithBar({ ...job, errorIfEmpty }, ui);
}

async function printHelp(isWhole: boolean): Promise<Outcome> {
  const { name, version } = await ownPackage();
  const columns = Math.min((isTerminal(1) && new TerminalSize(1).columns) || 80, 120);
  return print(`${isWhole ? helpText(columns) : summaryText()}This is ${name} ${version}.\n`);
}

async function print(text: string): Promise<Outcome> {
  return writeAll(asyncIo, 1, Buffer.from(text)).then(
    () => 0,
    (error) => (error.code === "EPIPE" || error.code === "EOF" ? "SIGPIPE" : Promise.reject(error)),
  );
}
