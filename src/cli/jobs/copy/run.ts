import { CopyError } from "../../../pipe/copy/io.js";
import type { Pump } from "../../../pipe/copy/pump.js";
import { ReportedError } from "../../../pipe/sinks/sink.js";
import { describeError } from "../../process/errors.js";
import { beforeExit, type Outcome, unlessSignalled } from "../../process/exit.js";
import { handleSignals } from "../../process/signals.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { CopyJob } from "../plan.js";
import { copyFiles } from "./files.js";
import type { CopyMeter } from "./meter.js";
import { describeShortfall, leastBytesOf } from "./min-size.js";
import { awaitReader } from "./slow-reader.js";

/** EOF is how Windows can report a broken pipe. */
const READER_LEFT = ["EPIPE", "ECONNRESET", "EOF"];

/** Copies the inputs, or a command's stdout, to the output under a meter, which is closed however that ends. */
export async function runCopy(job: CopyJob, pump: Pump, meter: CopyMeter, ui: StderrUi): Promise<Outcome> {
  const { sink } = pump.destination;
  let isFinished = false;
  beforeExit(() => isFinished || sink.abort());
  try {
    const leastBytes = leastBytesOf(job.settings);
    let outcome = await copySource(job, pump, meter, ui);
    if (outcome === 0 && pump.tally.bytes < leastBytes) {
      if (leastBytes < Infinity) ui.log("ERROR", describeShortfall(pump.tally.bytes, leastBytes));
      outcome = 1;
    }
    const isWhole = outcome === 0;
    const isPrompting = (): boolean => ui.output.isAwaitingAnswer();
    const hasReaderLeft = ui.isOnTerminal && (await awaitReader(pump, isPrompting)) === "left";
    await unlessSignalled();
    await sink.finish(isWhole);
    isFinished = true;
    if (!hasReaderLeft) {
      pump.end();
      await meter.finish?.(isWhole);
    }
    meter.close(!isWhole ? "failed" : hasReaderLeft ? "cancelled" : "done");
    return outcome;
  } catch (error) {
    const hasReaderLeft = error instanceof CopyError && READER_LEFT.includes(error.code);
    meter.close(hasReaderLeft ? "cancelled" : "failed");
    if (hasReaderLeft) return "SIGPIPE";
    if (error instanceof ReportedError) return 1;
    ui.log("ERROR", `${error instanceof CopyError ? "can't write the output: " : ""}${describeError(error)}`);
    return 1;
  }
}

async function copySource(job: CopyJob, pump: Pump, meter: CopyMeter, ui: StderrUi): Promise<Outcome> {
  if (job.command) return (await import("../exec/source.js")).copyCommand(job, pump, meter, ui);
  handleSignals(ui, {
    bars: () => meter.bars(),
    data: [...job.inputs, pump.destination.fd].filter((end) => typeof end === "number"),
    stop: () => pump.tally.stop(),
    cancel: () => meter.close("cancelled"),
  });
  meter.open();
  return copyFiles(job, pump, ui);
}
