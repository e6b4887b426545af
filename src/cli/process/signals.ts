import type { Tqdm } from "../../api/bar/bar.js";
import { exit, noteFatalSignal } from "./exit.js";
import { isUnderNohup } from "./nohup.js";
import { whileStderrMoves } from "./stderr.js";
import type { StderrUi } from "./stderr-ui.js";

export const FATAL_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Draws the last frame, then dies by the signal. A second one ends the wait. `stop` is called first, at once. */
export function closeOnSignals(ui: StderrUi, close: () => void, stop?: () => void): void {
  const survivesHangUp = isUnderNohup();
  if (survivesHangUp) process.on("SIGHUP", () => {});
  const signals = FATAL_SIGNALS.filter((signal) => signal !== "SIGHUP" || !survivesHangUp);
  const onSignal = async (signal: NodeJS.Signals): Promise<void> => {
    noteFatalSignal(signal);
    stop?.();
    try {
      // Data may be on its way to the same terminal.
      await whileStderrMoves(0.5, () => !ui.surface.held);
      close();
    } finally {
      await exit(signal);
    }
  };
  for (const signal of signals) process.once(signal, onSignal);
  // Node handles no more signals once it exits, so from then on they must kill by themselves.
  process.prependOnceListener("exit", () => {
    for (const signal of signals) process.off(signal, onSignal);
  });
}

/** As with dd, SIGUSR1 and SIGINFO print the current meter as a line. */
export function printOnSignals(ui: StderrUi, bars: () => Tqdm[]): void {
  const print = (): void => {
    const lines = bars().map((bar) => bar.line());
    ui.surface.print(`${lines.join("; ")}\n`);
  };
  process.on("SIGUSR1", print).on("SIGINFO", print);
}

/** Under Ctrl-Z the bar leaves the screen to the prompt, and its clock stands still. */
export function pauseOnSuspend(ui: StderrUi, bars: () => Tqdm[]): void {
  if (process.platform === "win32") return;
  process.once("SIGTSTP", async () => {
    ui.surface.hold();
    for (const bar of bars()) {
      bar.pause();
      bar.clear();
    }
    await ui.surface.leave();
    process.kill(process.pid, "SIGTSTP");
    // We get here once the job is continued.
    for (const bar of bars()) {
      bar.unpause();
      bar.refresh();
    }
    ui.surface.release("\n");
    pauseOnSuspend(ui, bars);
  });
}
