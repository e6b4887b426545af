import { quote } from "../format/harmless.js";
import type { Settings } from "../options/table.js";
import { type Counting, counterState } from "../pipe/counters.js";
import { CopyError } from "../pipe/io.js";
import { Pump } from "../pipe/pump.js";
import { Tally } from "../pipe/tally.js";
import { destinationFor, TEE_PATIENCE_SECONDS } from "./destination.js";
import { describeError } from "./errors.js";
import type { Outcome } from "./exit.js";
import { meterOptions } from "./meter-options.js";
import { PipeBar } from "./pipe-bar.js";
import { closeOnSignals, pauseOnSuspend } from "./signals.js";
import type { Stage } from "./stage.js";
import { whileStderrMoves } from "./stderr.js";

/** Copies the input to the output under a meter. */
export async function runPipe(settings: Settings, stage: Stage): Promise<Outcome> {
  const tally = new Tally();
  const state = counterState(countingOf(settings), settings.delim ?? Buffer.from("\n"), settings.initial ?? 0);
  const pump = new Pump({
    counter: state,
    output: destinationFor(settings, stage),
    tally,
    bufferSize: settings.bufSize ?? undefined,
    onChunk: () => bar.follow(),
    onPath: (path) => stage.say("DEBUG", `copied by ${path}`),
    onFirstRejection: ({ line, text, cause }) =>
      stage.say("WARNING", `line ${line} is not counted: ${quote(text, 40)} ${cause}`),
  });
  const bar = new PipeBar(meterOptions(settings, stage), tally);
  closeOnSignals(stage, () => bar.close("cancelled"));
  pauseOnSuspend(stage, () => bar);

  try {
    await pump.copy(0);
    pump.end();
  } catch (error) {
    if (!(error instanceof CopyError)) throw error;
    const readerLeft = error.side === "output" && (error.code === "EPIPE" || error.code === "ECONNRESET");
    bar.close(readerLeft ? "cancelled" : "failed");
    if (readerLeft) return "SIGPIPE";
    stage.say(
      "ERROR",
      `can't ${error.side === "input" ? "read the input" : "write the output"}: ${describeError(error.code)}`,
    );
    return 1;
  }
  if (state.kind === "numbers" && state.rejected > 0) {
    stage.say(
      "WARNING",
      `${state.rejected} of ${state.line} lines ${state.rejected === 1 ? "was" : "were"} not counted`,
    );
  }
  bar.close();
  if (settings.tee) await whileStderrMoves(TEE_PATIENCE_SECONDS);
  return 0;
}

function countingOf({ bytes, update, updateTo }: Settings): Counting {
  return bytes ? "bytes" : update ? "steps" : updateTo ? "counts" : "records";
}
