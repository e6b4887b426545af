import { isWholeRun, type Outcome, statusOf } from "../../../run/ending.js";
import { timedBar } from "../../../runtime/timed-bar.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { runToEnd } from "../lifecycle.js";
import type { Meter } from "../meter.js";
import type { Job } from "../plan.js";

/** Runs a command whose output is its own, under a row that shows its time. */
export function execute(job: Job, ui: StderrUi): Promise<Outcome> {
  const bar = timedBar(ui.barOptions, job.settings.expected || undefined);
  const meter: Meter = {
    open: () => bar.open(),
    row: () => bar,
    bars: () => [bar],
    close: (ending) => bar.close(statusOf(ending), { isPartial: !isWholeRun(ending) }),
  };
  return runToEnd(job, meter, ui);
}
