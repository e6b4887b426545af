import { spawn } from "node:child_process";
import type { Readable } from "node:stream";
import { asyncIo } from "../../../pipe/copy/io.js";
import { descriptorSink } from "../../../pipe/sinks/sink.js";
import { sleep, systemClock } from "../../../system/clock.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { besideMeter } from "../copy/stderr-sinks.js";

/** After the command's exit, output is awaited only while it keeps coming: a daemon may hold the pipe for ever. */
const QUIET_SECONDS = 0.2;
const LONGEST_DRAIN_SECONDS = 2;
const PAUSE_MS = 100;

/** Says what to print of a command's messages. */
export interface MessageFilter {
  push(chunk: Buffer): Buffer;
  /** Nothing has come for a moment. */
  pause?(): Buffer;
  end?(): Buffer;
}

/** Prints a command's messages above the bars. Returns the way to wait for the rest. */
export function printMessages(stream: Readable, ui: StderrUi, filter: MessageFilter): () => Promise<void> {
  const sink = besideMeter(descriptorSink(asyncIo, 2), ui);
  const print = async (bytes: Buffer | undefined): Promise<void> => {
    // With the terminal gone there is nowhere to print, and the command goes on.
    if (bytes?.length) await sink.write(bytes, () => {}).catch(() => {});
  };
  let idleSince = systemClock();
  const copy = async (): Promise<void> => {
    const chunks: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
    for (;;) {
      const next = chunks.next();
      if (filter.pause && !(await within(PAUSE_MS, next))) await print(filter.pause());
      const { value, done } = await next;
      idleSince = Infinity;
      await print(done ? filter.end?.() : filter.push(value));
      idleSince = systemClock();
      if (done) return;
    }
  };
  const copying = copy().catch(() => {});
  return async () => {
    idleSince = Math.max(idleSince, systemClock());
    const deadline = systemClock() + LONGEST_DRAIN_SECONDS;
    while (!(await within(50, copying))) {
      if (systemClock() - idleSince > QUIET_SECONDS || (systemClock() > deadline && idleSince < Infinity)) {
        // Something that the command left running still holds the pipe, and would die by SIGPIPE with no reader.
        return spawn("cat", { stdio: [stream, 2, "ignore"], detached: true })
          .on("error", () => {})
          .unref();
      }
    }
  };
}

/** Whether the promise resolves in this time. */
function within(ms: number, promise: Promise<unknown>): Promise<boolean> {
  return Promise.race([promise.then(() => true), sleep(ms).then(() => false)]);
}
