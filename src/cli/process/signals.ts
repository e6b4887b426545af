import { plainRow } from "../../display/row.js";
import type { Bar } from "../../runtime/bar.js";
import { createBar } from "../../runtime/create-bar.js";
import { isUnderJobControl } from "../../system/proc.js";
import { exit, noteFatalSignal, receivePendingSignals } from "./exit.js";
import { watchForHangUp } from "./hang-up.js";
import { whileStderrMoves } from "./stderr.js";
import type { StderrUi } from "./stderr-ui.js";

export const FATAL_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

interface Job {
  /** The bars that stand for the job now. */
  bars(): Bar[];
  /** The descriptors that its data comes from and goes to. */
  data?: readonly number[];
  /** Called at once on a fatal signal. */
  stop?(): void;
  /** Draws the last frames after a fatal signal. A job without it deals with those signals itself. */
  cancel?(): void;
}

export function handleSignals(ui: StderrUi, job: Job): void {
  if (job.cancel) cancelOnSignals(ui, job);
  // As with dd, these print the current meter as a line.
  for (const signal of ["SIGUSR1", "SIGINFO"]) process.on(signal, () => printMeter(ui, job.bars()));
  if (process.platform !== "win32") pauseOnSuspend(ui, job);
}

/** Draws the last frame, then dies by the signal. A second one ends the wait. */
function cancelOnSignals(ui: StderrUi, { data = [], stop, cancel }: Job): void {
  const survivesHangUp = watchForHangUp(data);
  const onSignal = async (signal: NodeJS.Signals): Promise<void> => {
    if (signal === "SIGHUP" && survivesHangUp()) return;
    process.off(signal, onSignal);
    noteFatalSignal(signal);
    stop?.();
    try {
      // Data may be on its way to the same terminal.
      await whileStderrMoves(0.5, () => !ui.output.isBusy);
      if (signal === "SIGINT" || signal === "SIGQUIT") ui.output.eraseEcho();
      cancel?.();
    } finally {
      await exit(signal);
    }
  };
  for (const signal of FATAL_SIGNALS) process.on(signal, onSignal);
  // Node handles no more signals once it exits, so from then on they must kill by themselves.
  process.prependOnceListener("exit", () => {
    for (const signal of FATAL_SIGNALS) process.off(signal, onSignal);
  });
}

function printMeter(ui: StderrUi, bars: Bar[]): void {
  for (const bar of bars) bar.tick();
  const shown = bars.length > 0 ? bars : [createBar({ ...ui.barOptions, disable: true })];
  ui.output.print(`${shown.map((bar) => plainRow(bar.snapshot(), bar.view.look)).join("; ")}\n`);
}

/** Under Ctrl-Z the bar leaves the screen to the prompt, and its clock stands still. */
function pauseOnSuspend(ui: StderrUi, job: Job): void {
  // sudo passes the signal on, so it may come again at any moment until we have stopped.
  let isSuspending = false;
  let wantsStop = false;
  const onSuspend = async (): Promise<void> => {
    wantsStop = true;
    if (isSuspending) return;
    isSuspending = true;
    await whileStderrMoves(0.5, () => !ui.output.isBusy);
    ui.output.eraseEcho();
    for (const bar of job.bars()) {
      bar.pause();
      bar.clear();
    }
    ui.leaveTerminal();
    // The turn ends once the job is continued, and the shell has ended its line.
    await ui.output.withAsyncTurn("\n", async () => {
      await whileStderrMoves(0.5);
      await receivePendingSignals();
      if (wantsStop) stopSelf(onSuspend);
    });
    ui.joinTerminal();
    for (const bar of job.bars()) {
      bar.unpause();
      bar.refresh();
    }
    await receivePendingSignals();
    isSuspending = false;
  };
  process.on("SIGTSTP", onSuspend).on("SIGCONT", () => (wantsStop = false));
}

/** With the listener off, a second SIGTSTP could stop us just before our own does, so SIGSTOP is used where it can be. */
function stopSelf(listener: () => void): void {
  if (isUnderJobControl()) {
    process.kill(process.pid, "SIGSTOP");
    return;
  }
  // The kernel drops this one if nobody would continue us.
  process.off("SIGTSTP", listener);
  process.kill(process.pid, "SIGTSTP");
  process.on("SIGTSTP", listener);
}
