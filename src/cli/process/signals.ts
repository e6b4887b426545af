import type { Bar } from "../../api/bar/bar.js";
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
      await whileStderrMoves(0.5, () => !ui.output.isHeld);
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
export function printOnSignals(ui: StderrUi, bars: () => Pick<Bar, "line">[]): void {
  const print = (): void => {
    const lines = bars().map((bar) => bar.line());
    ui.output.print(`${lines.join("; ")}\n`);
  };
  process.on("SIGUSR1", print).on("SIGINFO", print);
}

type Pausable = Pick<Bar, "pause" | "unpause" | "clear" | "refresh">;

/** Under Ctrl-Z the bar leaves the screen to the prompt, and its clock stands still. */
export function pauseOnSuspend(ui: StderrUi, bars: () => Pausable[]): void {
  if (process.platform === "win32") return;
  process.once("SIGTSTP", async () => {
    await whileStderrMoves(0.5, () => !ui.output.isHeld);
    for (const bar of bars()) {
      bar.pause();
      bar.clear();
    }
    ui.leaveTerminal();
    ui.output.hold();
    await whileStderrMoves(0.5);
    process.kill(process.pid, "SIGTSTP");
    // We get here once the job is continued, and the shell has ended its line.
    ui.output.release("\n");
    ui.joinTerminal();
    for (const bar of bars()) {
      bar.unpause();
      bar.refresh();
    }
    pauseOnSuspend(ui, bars);
  });
}
