import type { Bar } from "../../runtime/bar.js";
import { isUnderJobControl } from "../../system/proc.js";
import { withDefaultStop } from "../../system/stop-signal.js";
import { receivePendingSignals } from "./exit.js";
import { whileStderrMoves } from "./stderr.js";
import type { StderrUi } from "./stderr-ui.js";

/** Under Ctrl-Z the bar leaves the screen to the prompt, and its clock stands still. */
export function pauseOnSuspend(ui: StderrUi, bars: () => Bar[]): void {
  if (process.platform === "win32") return;
  // sudo passes the signal on, so it may come again at any moment until we have stopped.
  let isSuspending = false;
  let wantsStop = false;
  const onSuspend = async (): Promise<void> => {
    wantsStop = true;
    if (isSuspending) return;
    isSuspending = true;
    await whileStderrMoves(0.5, () => !ui.output.isBusy);
    ui.output.eraseEcho();
    for (const bar of bars()) {
      bar.pause();
      bar.clear();
    }
    ui.leaveTerminal();
    // The turn ends once the job is continued, and the shell has ended its line.
    await ui.output.withAsyncTurn("\n", async () => {
      await whileStderrMoves(0.5);
      await receivePendingSignals();
      if (wantsStop) stopSelf();
    });
    ui.joinTerminal();
    for (const bar of bars()) {
      bar.unpause();
      bar.refresh();
    }
    await receivePendingSignals();
    isSuspending = false;
  };
  process.on("SIGTSTP", onSuspend).on("SIGCONT", () => (wantsStop = false));
}

/** With the listener off, a second SIGTSTP could stop us just before our own does, so SIGSTOP is used where it can be. */
function stopSelf(): void {
  if (isUnderJobControl()) {
    process.kill(process.pid, "SIGSTOP");
    return;
  }
  // The kernel drops this one if nobody would continue us.
  withDefaultStop(() => process.kill(process.pid, "SIGTSTP"));
}
