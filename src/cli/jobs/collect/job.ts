import { Pump } from "../../../pipe/copy/pump.js";
import type { Snapshot } from "../../../progress/snapshot.js";
import { RecordFilter } from "../../../remote/record-filter.js";
import { type Outcome, statusOf } from "../../../run/ending.js";
import type { Attachment } from "../../../runtime/attachment.js";
import { guarded } from "../../../runtime/view.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { openOutput } from "../copy/output.js";
import { runCopy } from "../copy/work.js";
import type { Meter } from "../meter.js";
import type { CopyJob } from "../plan.js";
import { Collector } from "./collector.js";
import { patternBars } from "./pattern-bars.js";
import { withoutRecords } from "./record-sink.js";

/** Many bars and their sum: from progress records (--collect), or from a pattern with an `id` group. */
export async function collect(job: CopyJob, ui: StderrUi): Promise<Outcome> {
  const { settings } = job;
  let collector: Collector | undefined;
  const attachments: Attachment[] = [];
  const open = (): Collector => {
    collector ??= new Collector(
      {
        ...ui.barOptions,
        total: typeof settings.total === "number" ? settings.total : null,
      },
      attachments,
    );
    return collector;
  };
  let hasRecord = false;
  const show = (snapshot: Snapshot): void => {
    hasRecord = true;
    guarded("the meter", () => open().put({ snapshot, look: {} }));
  };
  const finish = async (isWhole: boolean): Promise<void> => {
    if (settings.collect && isWhole && !hasRecord)
      ui.log("WARNING", "--collect found no progress record; run the job with TQDM_DISPLAY=json and 2>&1");
  };
  const output = await openOutput(job, { now: 0 }, ui);
  const sink = settings.collect ? withoutRecords(output.sink, new RecordFilter(show)) : output.sink;
  const onCapture = patternBars(ui, open);
  const pump = new Pump(job, { ...output, sink }, ui.log, (capture) => guarded("the meter", () => onCapture(capture)));
  const meter: Meter = {
    attach: (attachment) => attachments.push(attachment),
    // The sum normally opens at the first record. It opens at once for a command, and when a file or a chat would
    // otherwise still show the previous run.
    open: () => (settings.report || settings.progressFile || settings.notify || job.command) && open(),
    bars: () => (collector ? [collector.sum] : []),
    row: () => open().sum,
    innerFrames: () => [...(collector?.bars.open.values() ?? [])],
    report: onCapture,
    finish,
    close: (ending) => collector?.close(statusOf(ending)),
  };
  return runCopy(job, pump, meter, ui);
}
