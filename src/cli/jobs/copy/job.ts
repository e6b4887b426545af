import { Pump } from "../../../pipe/copy/pump.js";
import type { Capture } from "../../../pipe/count/counter.js";
import { counterOver, counterState, setsCount } from "../../../pipe/count/counters.js";
import type { Sink } from "../../../pipe/sinks/sink.js";
import { type Ending, isWholeRun, type Outcome, statusOf } from "../../../run/ending.js";
import type { Attachment } from "../../../runtime/attachment.js";
import { guarded } from "../../../runtime/view.js";
import { escapeControls } from "../../../text/escape.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { Meter } from "../meter.js";
import type { CopyJob } from "../plan.js";
import { totalAtEndOfInput } from "./end-of-input.js";
import { openOutput } from "./output.js";
import { PipeBar } from "./pipe-bar.js";
import { findTotal } from "./total.js";
import { runCopy } from "./work.js";

/** Copies the inputs to the output under one bar. Throws a UsageError for a bad total. */
export async function copyWithBar(job: CopyJob, ui: StderrUi): Promise<Outcome> {
  const { counting, settings } = job;
  const namesStalls = (ui.name === "bar" || ui.name === "lines") && !settings.barFormat;
  const total = findTotal(job);
  const output = await openOutput(job, total, ui);
  /** Under --wait there is none until the first byte. */
  let meter: PipeBar | undefined;
  let isTotalCaptured = false;
  const attachments: Attachment[] = [];

  const open = (): PipeBar => {
    meter ??= new PipeBar({ ...ui.barOptions, total: total.now }, pump, {
      setsCount: setsCount(counting),
      countsDown: counting.kind === "left",
      namesStalls,
      attachments,
    });
    return meter;
  };
  const setTotal = (value: number | null | undefined): void => {
    if (value === undefined || value === total.now) return;
    total.now = value;
    if (meter) meter.bar.total = value;
  };
  const setMeasuredTotal = (value: number | undefined): void => setTotal(isTotalCaptured ? undefined : value);
  const onCapture = (capture: Capture): void => {
    if (capture.isNewPhase) meter?.beginPhase(capture);
    isTotalCaptured ||= capture.total !== undefined;
    setTotal(capture.total);
    if (capture.desc !== undefined) meter?.bar.relabel({ desc: escapeControls(capture.desc) });
  };
  const warn = (message: string): void => ui.log("WARNING", message);
  const labels = job.labels && counterOver(counterState(job.labels), { onCapture, warn });
  const reviseTotal = (head: Buffer): void => {
    const revised = total.revisedBy?.(head);
    total.revisedBy = undefined;
    total.atEnd = revised?.atEnd;
    revised?.later?.then(setMeasuredTotal);
  };
  const write: Sink["write"] = async (chunk, onWritten) => {
    guarded("the meter", () => {
      open();
      if (total.revisedBy) reviseTotal(chunk);
    });
    await output.sink.write(chunk, onWritten);
    guarded("the meter", () => {
      labels?.feed(chunk);
      meter?.follow();
    });
  };
  const finish = async (isWhole: boolean): Promise<void> => {
    if (!job.command) labels?.end();
    meter?.follow();
    meter?.bar.pause();
    if (isTotalCaptured || (!isWhole && total.now !== null)) return;
    setMeasuredTotal(await total.atEnd?.(pump.tally.read().n));
  };
  const close = (ending: Ending): void => {
    if (!meter?.bar.isOpen) return;
    pump.countTaken();
    meter.follow();
    meter.bar.close(statusOf(ending), { isPartial: !isWholeRun(ending) });
    if (settings.stats) ui.output.print(`${meter.summary()}\n`);
  };

  const pump = new Pump(job, { ...output, sink: { ...output.sink, write } }, ui.log, (capture) =>
    guarded("the meter", () => onCapture(capture)),
  );
  total.later?.then(setMeasuredTotal);
  const isCountedUp = counting.kind !== "matches" && !setsCount(counting);
  const hasNoOwnTotal = settings.total === undefined && (total.now === null || total.isStop) && !total.later;
  if (isCountedUp && hasNoOwnTotal)
    attachments.push(totalAtEndOfInput(pump, (final) => setTotal(Math.min(final, total.now ?? Infinity))));

  const copyMeter: Meter = {
    attach: (attachment) => attachments.push(attachment),
    open: () => settings.wait || open(),
    bars: () => (meter ? [meter.bar] : []),
    row: () => open().bar,
    report(capture) {
      const pipeBar = open();
      onCapture(capture);
      if (!job.labels) pipeBar.report(capture);
    },
    finish,
    close,
  };
  return runCopy(job, pump, copyMeter, ui);
}
