// Joins the supervisor to this process: its signals, its meter and its messages.
import { formatDuration } from "../../format/quantities.js";
import { CopyError } from "../../pipe/copy/io.js";
import { Activity } from "../../run/activity.js";
import { type Cause, describeEnding, type Ending, type Outcome, outcomeOf, statusOf } from "../../run/ending.js";
import { type Limits, supervise, type Work } from "../../run/supervise.js";
import { guarded } from "../../runtime/view.js";
import { type Clock, runningClock, sleep } from "../../system/clock.js";
import { quote } from "../../text/escape.js";
import { describeError } from "../process/errors.js";
import { receivePendingSignals } from "../process/exit.js";
import { routeSignals } from "../process/signals.js";
import { whileStderrMoves } from "../process/stderr.js";
import type { StderrUi } from "../process/stderr-ui.js";
import { pauseOnSuspend } from "../process/suspend.js";
import { announce } from "./announce.js";
import type { Command } from "./exec/command.js";
import type { CommandStreams } from "./exec/context.js";
import type { Meter } from "./meter.js";
import type { Job } from "./plan.js";

/** tqdm's own share of a job. */
export interface OwnWork {
  /** `input` is the command's stdout, if there is a command. */
  begin(input: Command["stdout"]): Work;
  /** Changes whenever its data moves. */
  movement(): number;
  /** The descriptors that its data comes from and goes to. */
  descriptors: readonly number[];
  /** What it takes from a command. */
  streams?: CommandStreams;
}

/** Runs any job to its end, closes its meter, and returns what tqdm is to exit with. */
export async function runToEnd(job: Job, meter: Meter, ui: StderrUi, own?: OwnWork): Promise<Outcome> {
  const words = job.command;
  const movement = (): number => own?.movement() ?? 0;
  const signals = routeSignals(ui, {
    hasCommand: words !== undefined,
    descriptors: words ? [] : (own?.descriptors ?? []),
    bars: () => meter.bars(),
    onProgressRequest: () => command?.forward("SIGUSR1"),
  });
  const clock = runningClock();
  const announceEnd = announce(job, ui, {
    clock,
    // The bars of --pid are labelled with another command's files, which are not ours to store.
    row: () => (job.kind === "pid" ? undefined : meter.bars()[0]),
    innerFrames: () => [...(meter.innerFrames?.() ?? []), ...(command?.innerFrames() ?? [])],
  });
  const command: Command | undefined =
    words &&
    (await import("./exec/command.js")).runCommand(words, { job, meter, ui, clock, movement, ...own?.streams });
  // Until the command has started, Ctrl-Z must stop tqdm at once: it may stop the command while Node is blocked on it.
  pauseOnSuspend(ui, () => meter.bars());
  if (!command) meter.open();
  const ending = await supervise(
    { child: command, work: own?.begin(command?.stdout), limits: job.settings },
    {
      clock,
      sleep,
      onInterrupt: signals.listen,
      receiveSignals: receivePendingSignals,
      idleSeconds: command?.idleSeconds ?? idleSecondsOf(movement, clock),
      report: (cause, error) => ui.log("ERROR", describeCause(cause, error, job.settings, words?.[0] ?? "")),
    },
  );
  signals.close();
  await command?.close(ending);
  announceEnd(ending);
  // Data may be on its way to the same terminal.
  await whileStderrMoves(0.5, () => !ui.output.isBusy);
  guarded("the meter", () => closeMeter(meter, ending, command !== undefined));
  if (ending.cause.kind === "write failed" && ending.cause.error) ui.log("ERROR", describeFailure(ending.cause.error));
  return outcomeOf(ending);
}

function idleSecondsOf(movement: () => number, clock: Clock): () => number {
  const activity = new Activity();
  return () => {
    activity.observe(clock(), { movement: movement(), cpuSeconds: 0, socketWakes: 0, isHidden: false });
    return activity.idleSeconds;
  };
}

function closeMeter(meter: Meter, ending: Ending, hasCommand: boolean): void {
  // A failed command's last line is what cron has to mail, however quiet the job was told to be.
  const insists = hasCommand && statusOf(ending) === "failed";
  if (insists) {
    const row = meter.row();
    row.view.look.leave = true;
    row.scheduler.endDelay();
  }
  const postfix = describeEnding(ending);
  if (postfix && meter.bars().length > 0) meter.row().label.postfix = postfix;
  meter.close(ending);
}

function describeCause(cause: Cause, error: unknown, { timeout, stallTimeout }: Limits, program: string): string {
  const time = (seconds: number): string => (seconds < 60 ? `${seconds} s` : formatDuration(seconds));
  if (cause.kind === "timed out") return `the job has run for ${time(timeout ?? 0)}, so --timeout ends it`;
  if (cause.kind === "stalled") return `the job has stalled for ${time(stallTimeout ?? 0)}, so --stall_timeout ends it`;
  const isMissing = cause.kind === "not started" && cause.status === 127;
  const reason = isMissing ? "there is no such command; check its name and PATH" : describeError(error);
  return `can't run ${quote(program, 200)}: ${reason}`;
}

function describeFailure(error: unknown): string {
  return `${error instanceof CopyError ? "can't write the output: " : ""}${describeError(error)}`;
}
