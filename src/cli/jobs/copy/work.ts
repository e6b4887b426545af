import { closeSync } from "node:fs";
import { CopyError } from "../../../pipe/copy/io.js";
import type { Pump } from "../../../pipe/copy/pump.js";
import { ReportedError } from "../../../pipe/sinks/sink.js";
import type { Cause, Outcome } from "../../../run/ending.js";
import type { Work } from "../../../run/supervise.js";
import { beforeExit, noteAbandonedCopy } from "../../process/exit.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { Command } from "../exec/command.js";
import { runToEnd } from "../lifecycle.js";
import type { Meter } from "../meter.js";
import type { CopyJob } from "../plan.js";
import { copyFiles } from "./files.js";
import { describeShortfall, leastBytesOf } from "./min-size.js";
import { awaitReader } from "./slow-reader.js";

/** EOF is how Windows can report a broken pipe. */
const READER_LEFT = ["EPIPE", "ECONNRESET", "EOF"];

/** Copies the inputs, or a command's stdout, to the output under a meter. */
export function runCopy(job: CopyJob, pump: Pump, meter: Meter, ui: StderrUi): Promise<Outcome> {
  return runToEnd(job, meter, ui, {
    begin: (input) => new CopyWork(job, input, pump, meter, ui),
    // `countTaken` returns the bytes still in the pipe, so this number also changes while a slow reader empties it.
    movement: () => pump.tally.bytes - pump.countTaken() / 2,
    descriptors: [...job.inputs, pump.destination.fd].filter((end) => typeof end === "number"),
    streams: {
      takesStdout: true,
      pattern: job.counting.kind === "matches" ? job.counting : job.labels,
      onReportLines: (hasMatched) => pump.noteOtherLines(hasMatched),
    },
  });
}

class CopyWork implements Work {
  readonly withholds: boolean;
  readonly #leastBytes: number;
  /** Set once the sink has finished, or has been told to abort. */
  #closing: Promise<void> | undefined;

  constructor(
    private readonly job: CopyJob,
    private readonly input: Command["stdout"],
    private readonly pump: Pump,
    private readonly meter: Meter,
    private readonly ui: StderrUi,
  ) {
    this.withholds = pump.destination.isReplacement;
    this.#leastBytes = leastBytesOf(job.settings);
    beforeExit(() => this.#closing);
  }

  async run(): Promise<Cause | undefined> {
    try {
      if (this.job.command) await this.#copyCommand();
      else if (!(await copyFiles(this.job, this.pump, this.ui))) return { kind: "read failed" };
      return this.pump.hasReachedStop ? { kind: "stop reached" } : undefined;
    } catch (error) {
      return this.#fail(error);
    }
  }

  async finish(isComplete: boolean): Promise<Cause | undefined> {
    const { pump, ui } = this;
    if (this.#closing) return undefined;
    const isTooSmall = isComplete && pump.tally.bytes < this.#leastBytes;
    if (isTooSmall && this.#leastBytes < Infinity)
      ui.log("ERROR", describeShortfall(pump.tally.bytes, this.#leastBytes));
    const isWhole = isComplete && !isTooSmall;
    try {
      const isPrompting = (): boolean => ui.output.isAwaitingAnswer();
      const hasReaderLeft = ui.isOnTerminal && (await awaitReader(pump, isPrompting)) === "left";
      if (this.#closing) return undefined;
      await pump.destination.sink.finish(isWhole);
      this.#closing ??= Promise.resolve();
      if (!hasReaderLeft) {
        pump.end();
        await this.meter.finish?.(isWhole);
      }
      if (isTooSmall) return { kind: "too small" };
      return hasReaderLeft ? { kind: "reader left", hadAllData: true } : undefined;
    } catch (error) {
      return this.#fail(error);
    }
  }

  abandon(): void {
    this.pump.tally.stop();
    noteAbandonedCopy(typeof this.input === "number" ? this.input : undefined);
    this.#abort();
  }

  inputWait(): number {
    return this.pump.tally.waits().input;
  }

  async #copyCommand(): Promise<void> {
    const { input } = this;
    try {
      if (input !== undefined) await this.pump.copy(input);
    } finally {
      // As in a pipeline, a command that goes on writing gets SIGPIPE, and one that doesn't may finish its work.
      if (typeof input === "number") closeSync(input);
      else input?.destroy();
    }
  }

  #fail(error: unknown): Cause {
    this.#abort();
    if (error instanceof CopyError && READER_LEFT.includes(error.code))
      return { kind: "reader left", hadAllData: false };
    return { kind: "write failed", error: error instanceof ReportedError ? undefined : error };
  }

  #abort(): void {
    this.#closing ??= this.pump.destination.sink.abort().catch(() => {});
  }
}
