import { closeSync } from "node:fs";
import type { Pump } from "../../../pipe/copy/pump.js";
import { guarded } from "../../../runtime/view.js";
import { sleep } from "../../../system/clock.js";
import { exit, type Outcome } from "../../process/exit.js";
import { watchForHangUp } from "../../process/hang-up.js";
import { FATAL_SIGNALS, handleSignals } from "../../process/signals.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { CopyMeter } from "../copy/meter.js";
import type { CopyJob } from "../plan.js";
import { type Command, describeOutcome, runCommand } from "./command.js";
import { holdSignals } from "./forward-signals.js";
import { reportFilter } from "./reports.js";

/** After a signal, the time that the output has to take the last of the data. */
const LAST_WRITE_MS = 1000;

/** Copies a command's stdout, and returns how the command ended. A failed write is thrown once the command is over. */
export async function copyCommand(
  { command: words = [], counting, labels }: CopyJob,
  pump: Pump,
  meter: CopyMeter,
  ui: StderrUi,
): Promise<Outcome> {
  holdSignals();
  meter.open();
  const pattern = counting.kind === "matches" ? counting : labels;
  const reports =
    pattern &&
    reportFilter(pattern, {
      warn: (message) => ui.log("WARNING", message),
      onCapture: (capture) => guarded("the meter", () => meter.report(capture)),
      onLines: (hasMatched) => pump.noteOtherLines(hasMatched),
    });
  const command = runCommand(words, ui, { takesData: true, readingBeneath: meter.withoutShare?.(), reports });
  handleSignals(ui, { bars: () => [...meter.bars(), ...command.bars()] });
  const cancel = cancelOnSignals(command, pump, meter);
  const { data } = command;
  let outcome: Outcome;
  try {
    if (data !== undefined) await pump.copy(data);
  } finally {
    // As in a pipeline, a command that goes on writing gets SIGPIPE, and one that doesn't may finish its work.
    if (typeof data === "number") closeSync(data);
    else data?.destroy();
    outcome = await command.ended;
  }
  if (pump.hasReachedStop) outcome = 0;
  if (outcome !== 0) for (const bar of meter.bars()) bar.relabel({ postfix: describeOutcome(outcome) });
  // A script that traps a signal may exit with 0 halfway through its data.
  await cancel();
  return outcome;
}

/**
 * A signal is the command's to handle, and ends the copy only once the command has ended. Returns the way to end it
 * at once if there has been one.
 */
function cancelOnSignals(command: Command, pump: Pump, meter: CopyMeter): () => Promise<void> {
  const survivesHangUp = watchForHangUp([]);
  let received: NodeJS.Signals | undefined;
  let hasExited = false;
  const cancel = async (): Promise<void> => {
    if (!received) return;
    pump.tally.stop();
    meter.close("cancelled");
    await exit(received);
  };
  for (const signal of FATAL_SIGNALS) {
    process.on(signal, () => {
      if (signal === "SIGHUP" && survivesHangUp()) return;
      received = signal;
      if (hasExited) sleep(LAST_WRITE_MS).then(cancel);
    });
  }
  command.exited.then((outcome) => {
    hasExited = true;
    if (outcome !== 0) sleep(LAST_WRITE_MS).then(cancel);
  });
  return cancel;
}
