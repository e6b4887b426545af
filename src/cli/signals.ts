import type { Tqdm } from "../api/bar.js";
import { exit } from "./exit.js";
import { isUnderNohup } from "./nohup.js";
import type { Stage } from "./stage.js";
import { whileStderrMoves } from "./stderr.js";

export const FATAL_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Draws the last frame, then dies by the signal. A second one ends the wait. */
export function closeOnSignals(stage: Stage, close: () => void): void {
  const survivesHangUp = isUnderNohup();
  if (survivesHangUp) process.on("SIGHUP", () => {});
  for (const signal of FATAL_SIGNALS) {
    if (signal === "SIGHUP" && survivesHangUp) continue;
    process.once(signal, async () => {
      stage.isClosing = true;
      // Data may be on its way to the same terminal.
      await whileStderrMoves(0.5, () => !stage.surface.held);
      close();
      await exit(signal);
    });
  }
}

/** Under Ctrl-Z the bar leaves the screen to the prompt, and its clock stands still. */
export function pauseOnSuspend(stage: Stage, bars: () => Tqdm[]): void {
  if (process.platform === "win32") return;
  process.once("SIGTSTP", async () => {
    stage.surface.hold();
    for (const bar of bars()) {
      bar.pause();
      bar.clear();
    }
    await stage.surface.leave();
    process.kill(process.pid, "SIGTSTP");
    // We get here once the job is continued.
    for (const bar of bars()) {
      bar.unpause();
      bar.refresh();
    }
    stage.surface.release("\n");
    pauseOnSuspend(stage, bars);
  });
}
