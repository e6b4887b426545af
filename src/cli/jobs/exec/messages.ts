import type { Readable } from "node:stream";
import { asyncIo, writeAll } from "../../../pipe/copy/io.js";
import { sleep, systemClock } from "../../../system/clock.js";
import { spawn } from "../../../system/spawn.js";
import { whileStderrMoves } from "../../process/stderr.js";
import type { StderrUi } from "../../process/stderr-ui.js";

/** After the command's exit, output is awaited only while it keeps coming: a daemon may hold the pipe for ever. */
const QUIET_SECONDS = 0.2;
const LONGEST_DRAIN_SECONDS = 2;
const PAUSE_MS = 100;

/** Says what to print of a command's messages. */
export interface MessageFilter {
  push(chunk: Buffer): Buffer;
  /** Nothing has come for a moment. */
  pause(): Buffer;
  end(): Buffer;
}

/** Prints what a pattern leaves of a command's stderr. Returns the way to wait for the rest. */
export function relayMessages(stream: Readable, ui: StderrUi, filter: MessageFilter): () => Promise<void> {
  const print = async (bytes: Buffer): Promise<void> => {
    if (bytes.length === 0) return;
    await ui.output.withAsyncTurn(bytes, async () => {
      await whileStderrMoves(1);
      // With the terminal gone there is nowhere to print, and the command goes on.
      await writeAll(asyncIo, 2, bytes).catch(() => {});
    });
  };
  let idleSince = systemClock();
  const copy = async (): Promise<void> => {
    const chunks: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
    for (;;) {
      const next = chunks.next();
      if (!(await within(PAUSE_MS, next))) await print(filter.pause());
      const { value, done } = await next;
      idleSince = Infinity;
      await print(done ? filter.end() : filter.push(value));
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
