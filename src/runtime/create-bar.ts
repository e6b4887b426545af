import { knownTotal } from "../format/fields.js";
import { Progress } from "../progress/progress.js";
import { systemClock } from "../system/clock.js";
import type { Attachment } from "./attachment.js";
import { Bar } from "./bar.js";
import { attachToParent } from "./family.js";
import { type BarOptions, DEFAULT_MININTERVAL } from "./frame-scheduler.js";
import { earlierRuns } from "./remember.js";
import { withVariables } from "./variables.js";

/** A bar with all that its options ask for. The options must be valid. It is not open yet. */
export function createBar(given: BarOptions, attachment?: Attachment): Bar {
  const options = withVariables(given);
  const bar = new Bar(options, progressFor(options));
  if (attachment) bar.attach(attachment);
  if (options.parent) attachToParent(bar);
  if (bar.view.hasFiles) attachFiles(bar);
  return bar;
}

/** Files keep their own pace, since a long `mininterval` or `delay` is there to spare a log or a screen. */
function attachFiles(bar: Bar): void {
  const write = (): void => bar.view.file(bar.outermost().snapshot());
  const writeIfDue = (): void => {
    if (bar.scheduler.takeIfDue("file", bar.progress.elapsed)) write();
  };
  bar.attach({ onOpen: writeIfDue, onTick: writeIfDue, onMove: writeIfDue, onClose: write });
}

function progressFor(options: BarOptions): Progress {
  const { total, initial, smoothing, eta, mininterval, clock } = options;
  return new Progress({
    total: knownTotal(total),
    initial: initial ?? 0,
    smoothing: smoothing ?? 0.3,
    eta: eta ?? (typeof smoothing === "number" ? "ema" : "auto"),
    sampleInterval: mininterval ?? DEFAULT_MININTERVAL,
    clock: clock ?? systemClock,
    earlier: earlierRuns(options),
  });
}
