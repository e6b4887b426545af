import { Pump } from "../../../pipe/copy/pump.js";
import type { Capture } from "../../../pipe/count/counter.js";
import type { Sink } from "../../../pipe/sinks/sink.js";
import type { FinalStatus } from "../../../progress/snapshot.js";
import { guarded } from "../../../runtime/view.js";
import { escapeControls } from "../../../text/escape.js";
import type { Outcome } from "../../process/exit.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { CopyJob } from "../plan.js";
import { openOutput } from "./output.js";
import { PipeBar } from "./pipe-bar.js";
import { runCopy } from "./run.js";
import { findTotal } from "./total.js";

/** Copies the inputs to the output under one bar. Throws a UsageError for a bad total. */
export async function copyWithBar(job: CopyJob, ui: StderrUi): Promise<Outcome> {
  const { wait, stats } = job.settings;
  const total = findTotal(job);
  const output = await openOutput(job, total, ui);
  /** Under --wait there is none until the first byte. */
  let meter: PipeBar | undefined;
  let isTotalCaptured = false;

  const open = (): PipeBar => {
    meter ??= new PipeBar({ ...ui.barOptions, total: total.now }, pump, ui.name === "bar");
    return meter;
  };
  const setTotal = (value: number | undefined): void => {
    if (value === undefined || value === total.now) return;
    total.now = value;
    if (meter) meter.bar.total = value;
  };
  const setMeasuredTotal = (value: number | undefined): void => setTotal(isTotalCaptured ? undefined : value);
  const onCapture = (capture: Capture): void => {
    isTotalCaptured ||= capture.total !== undefined;
    setTotal(capture.total);
    if (capture.desc !== undefined) meter?.bar.setDescription(escapeControls(capture.desc));
  };
  const write: Sink["write"] = async (chunk, onWritten) => {
    guarded("the meter", open);
    await output.sink.write(chunk, onWritten);
    guarded("the meter", () => meter?.follow());
  };
  const finish = async (isWhole: boolean): Promise<void> => {
    meter?.follow();
    meter?.bar.pause();
    if (isTotalCaptured || (!isWhole && total.now !== null)) return;
    setMeasuredTotal(await total.atEnd?.(pump.tally.read().n));
  };
  const close = (status: FinalStatus): void => {
    if (!meter?.bar.isOpen) return;
    pump.countTaken();
    meter.follow();
    meter.bar.close(status, { isPartial: pump.hasReachedStop });
    if (stats) ui.output.print(`${meter.summary()}\n`);
  };

  const pump = new Pump(job, { ...output, sink: { ...output.sink, write } }, ui.log, (capture) =>
    guarded("the meter", () => onCapture(capture)),
  );
  total.later?.then(setMeasuredTotal);
  return runCopy(job, pump, { open: () => wait || open(), bars: () => (meter ? [meter.bar] : []), finish, close }, ui);
}
