import { plainRow } from "../../display/row.js";
import type { Bar } from "../../runtime/bar.js";
import { createBar } from "../../runtime/create-bar.js";
import { noteFatalSignal } from "./exit.js";
import { watchForHangUp } from "./hang-up.js";
import type { StderrUi } from "./stderr-ui.js";

type Listener = (signal: NodeJS.Signals) => void;

interface SignalledJob {
  hasCommand: boolean;
  /** The descriptors that its data comes from and goes to. */
  descriptors: readonly number[];
  /** The bars that stand for the job now. */
  bars(): Bar[];
  onProgressRequest(): void;
}

export interface SignalRouter {
  /** The listener hears of each signal that asks the job to end. Call it before the event loop next turns. */
  listen(listener: Listener): void;
  /** The job has ended, so such a signal is now ours to die by. */
  close(): void;
}

/** Handles the signals that ask tqdm to end the job or to print its meter. */
export function routeSignals(ui: StderrUi, job: SignalledJob): SignalRouter {
  const survivesHangUp = watchForHangUp(job.descriptors);
  const interrupts = interruptsOf(job);
  let listener: Listener | undefined;
  const onInterrupt: Listener = (signal) => {
    if (signal === "SIGHUP" && survivesHangUp()) return;
    // Without a command to answer it, a second signal ends us at once.
    if (!job.hasCommand || !listener) process.off(signal, onInterrupt);
    if (signal === "SIGINT" || signal === "SIGQUIT") ui.output.eraseEcho();
    (listener ?? noteFatalSignal)(signal);
  };
  for (const signal of interrupts) process.on(signal, onInterrupt);
  // Node handles no more signals once it exits, so from then on they must kill by themselves.
  process.prependOnceListener("exit", () => {
    for (const signal of interrupts) process.off(signal, onInterrupt);
  });
  // As with dd, these print the current meter as a line.
  for (const signal of ["SIGUSR1", "SIGINFO"]) process.on(signal, () => printMeter(ui, job.bars()));
  process.on("SIGUSR1", job.onProgressRequest);
  return {
    listen(next) {
      listener = next;
    },
    close() {
      listener = undefined;
    },
  };
}

function interruptsOf({ hasCommand }: SignalledJob): NodeJS.Signals[] {
  const forCommand = process.platform === "win32" ? "SIGBREAK" : "SIGUSR2";
  return ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", ...(hasCommand ? ([forCommand] as const) : [])];
}

function printMeter(ui: StderrUi, bars: Bar[]): void {
  for (const bar of bars) bar.tick();
  const shown = bars.length > 0 ? bars : [createBar({ ...ui.barOptions, disable: true })];
  ui.output.print(`${shown.map((bar) => plainRow(bar.snapshot(), bar.view.look)).join("; ")}\n`);
}
