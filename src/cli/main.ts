import { UsageError } from "../options/read.js";
import { asyncIo, writeAll } from "../pipe/copy/io.js";
import type { Outcome } from "../run/ending.js";
import { processState } from "../runtime/process-state.js";
import { commandLine } from "../system/raw-path.js";
import { type Facts, systemFacts } from "./arguments/facts.js";
import { parse, type Request } from "./arguments/parse.js";
import { announceFailure } from "./jobs/announce.js";
import { copyWithBar } from "./jobs/copy/job.js";
import { checkMeterFiles } from "./jobs/meter-files.js";
import type { Job } from "./jobs/plan.js";
import { describeError } from "./process/errors.js";
import { exit } from "./process/exit.js";
import { stderr } from "./process/stderr.js";
import { StderrUi } from "./process/stderr-ui.js";

/** bin/old-node.js sets it. */
const OLD_NODE = Symbol.for("tqdm-node.old-node");

// The command never prints a stack trace, and collecting one for each expected error slows its start.
Error.stackTraceLimit = 0;
// Should the job ever stop without an outcome, that is no success.
process.exitCode = 1;
// The copy reports its failures through its promise. What throws in a timer is the meter's, and costs only the meter.
process.on("uncaughtException", (error) =>
  processState.warnOnce(`the meter failed, and the job goes on: ${describeError(error)}`, "the meter"),
);

run(commandLine(), systemFacts())
  .catch((error: unknown) => {
    stderr.write(`tqdm: ${describeError(error)}\n`);
    return 1;
  })
  .then(exit);

async function run(words: string[], facts: Facts): Promise<Outcome> {
  // Copies there come out with other bytes than went in.
  if (process.versions.deno) throw new Error("the command can't copy safely under Deno; run it with Node or Bun");
  const refuse = async (message: string): Promise<Outcome> =>
    (await import("./refuse.js")).refuse(message, words, facts);
  if (Reflect.get(globalThis, OLD_NODE))
    return refuse(
      `Node 20.19 or later is needed, and this is ${process.version}; there is no meter until you install one`,
    );
  let request: Request | undefined;
  try {
    request = parse(words, facts);
    return await answer(request);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    if (request) return refuse(error.message);
    return refuse((await import("./arguments/mistakes.js")).explainMistake(words, error.message, facts));
  }
}

async function answer(request: Request): Promise<Outcome> {
  switch (request.kind) {
    case "help":
    case "summary":
      return print(await (await import("./about.js")).help(request.kind));
    case "version":
      return print(await (await import("./about.js")).version());
    case "install":
      return print(await (await import("./setup.js")).install(request.settings));
    case "list":
      return print((await import("./list-jobs.js")).listJobs(request.label, request.asJson));
    case "job":
      return runJob(request);
  }
}

async function runJob({ job, flags, warnings }: Extract<Request, { kind: "job" }>): Promise<Outcome> {
  const { settings } = job;
  checkMeterFiles(job);
  const ui = new StderrUi(settings, flags, "inputs" in job ? job.inputs : []);
  for (const warning of warnings) ui.log("WARNING", warning);
  if (settings.notify && settings.notify !== "desktop") (await import("./notify.js")).notify(settings.notify, ui);
  return startJob(job, ui).catch((error: unknown) => {
    announceFailure(job, ui, error instanceof UsageError ? 2 : 1);
    throw error;
  });
}

async function startJob(job: Job, ui: StderrUi): Promise<Outcome> {
  if (job.kind === "pid") return (await import("./jobs/pid/job.js")).watchProcesses(job, ui);
  if (job.kind === "exec") return (await import("./jobs/exec/job.js")).execute(job, ui);
  if (job.kind === "collect") return (await import("./jobs/collect/job.js")).collect(job, ui);
  return copyWithBar(job, ui);
}

async function print(text: string): Promise<Outcome> {
  return writeAll(asyncIo, 1, Buffer.from(text)).then(
    () => 0,
    (error) => (error.code === "EPIPE" || error.code === "EOF" ? "SIGPIPE" : Promise.reject(error)),
  );
}
