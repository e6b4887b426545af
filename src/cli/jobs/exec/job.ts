import type { Settings } from "../../../options/table.js";
import { timedBar } from "../../../runtime/timed-bar.js";
import { isSignalled, type Outcome } from "../../process/exit.js";
import { handleSignals } from "../../process/signals.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { describeOutcome, runCommand } from "./command.js";
import { holdSignals } from "./forward-signals.js";

/** Runs a command under a row that shows its time. */
export async function execute(words: readonly string[], settings: Settings, ui: StderrUi): Promise<Outcome> {
  holdSignals();
  const bar = timedBar(ui.barOptions, settings.expected || undefined).open();
  const command = runCommand(words, ui, { takesData: false, readingBeneath: bar });
  handleSignals(ui, { bars: () => [bar, ...command.bars()] });
  await command.exited;
  bar.pause();
  const outcome = await command.ended;
  if (outcome !== 0) bar.relabel({ postfix: describeOutcome(outcome) });
  bar.close(typeof outcome === "string" || isSignalled() ? "cancelled" : outcome === 0 ? "done" : "failed");
  return outcome;
}
