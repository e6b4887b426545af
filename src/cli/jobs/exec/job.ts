import { TIMED_FORMATS } from "../../../format/meter.js";
import { type Outcome, statusOf } from "../../../run/ending.js";
import { createBar } from "../../../runtime/create-bar.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { runToEnd } from "../lifecycle.js";
import type { Meter } from "../meter.js";
import type { Job } from "../plan.js";

/** Runs a command whose output is its own. The row counts nothing, and shows what is seen of the command. */
export function execute(job: Job, ui: StderrUi): Promise<Outcome> {
  const { barFormat, desc } = ui.barOptions;
  const bar = createBar({
    ...ui.barOptions,
    unit: "s",
    barFormat: barFormat ?? TIMED_FORMATS[desc ? "labelled" : "plain"],
  });
  // On a terminal, each tick turns the spinner.
  if (bar.view.isLive) bar.attach({ onTick: () => bar.changed() });
  const meter: Meter = {
    attach: (attachment) => bar.attach(attachment),
    open: () => bar.open(),
    row: () => bar,
    bars: () => [bar],
    close: (ending) => bar.close(statusOf(ending)),
  };
  return runToEnd(job, meter, ui);
}
