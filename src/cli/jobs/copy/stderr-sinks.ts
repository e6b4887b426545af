// The sinks whose data has to take turns with the meter.
import type { Sink } from "../../../pipe/sinks/sink.js";
import { isCopyAbandoned } from "../../process/exit.js";
import { stderr, whileStderrMoves } from "../../process/stderr.js";
import type { StderrUi } from "../../process/stderr-ui.js";

const LARGEST_BACKLOG = 4 * 1024 * 1024;
const PATIENCE_SECONDS = 5;

/** For a sink that leads where the meter is drawn. */
export function betweenFrames(inner: Sink, ui: StderrUi): Sink {
  return {
    ...inner,
    async write(chunk, onWritten) {
      if (isCopyAbandoned()) await new Promise(() => {});
      await ui.output.withAsyncTurn(chunk, async () => {
        await whileStderrMoves(1);
        await inner.write(chunk, onWritten);
      });
    },
  };
}

/** Writes a second copy to stderr. A stuck stderr may not hold up the first for long, unless that is discarded. */
export function teeSink(inner: Sink, ui: StderrUi, isOnlyCopy: boolean): Sink {
  const patience = isOnlyCopy ? Infinity : PATIENCE_SECONDS;
  const hasRoom = (): boolean => !stderr.writableNeedDrain || stderr.backlog < (stderr.isTTY ? 1 : LARGEST_BACKLOG);
  let isStuck = false;
  let hasDropped = false;
  return {
    ...inner,
    async write(chunk, onWritten) {
      await inner.write(chunk, onWritten);
      // Once stderr is stuck, data is dropped without a wait until there is room again.
      const wasStuck = isStuck;
      isStuck = !(await whileStderrMoves(wasStuck ? 0 : patience, hasRoom));
      hasDropped ||= isStuck;
      if (isStuck && !wasStuck)
        ui.log("WARNING", "stderr is not being read, so --tee leaves out some data; stdout gets all of it");
      if (isStuck || isCopyAbandoned()) return;
      ui.output.withTurn(chunk, () => stderr.write(chunk));
    },
    async finish(isWhole) {
      await inner.finish(isWhole);
      const isDrained = await whileStderrMoves(patience);
      // What a terminal or a reader that left has missed is no loss.
      const hasFailed = stderr.failure !== undefined && !["EPIPE", "EOF"].includes(stderr.failure);
      if (!stderr.isTTY && (!isDrained || hasDropped || hasFailed))
        throw new Error("stderr didn't take all the data of --tee; check where it leads");
    },
  };
}
