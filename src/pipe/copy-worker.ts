// The thread that takes over a large stream, and copies it with blocking calls.
import { parentPort, workerData } from "node:worker_threads";
import { copy, delivery } from "./copy.js";
import { searchableBuffer } from "./count-byte.js";
import { counterOver } from "./counters.js";
import type { Handover, Reply } from "./fast-lane.js";
import { Gate } from "./gate.js";
import { CopyError, blockingIo as io, writeAll } from "./io.js";
import { Kernel } from "./linux.js";
import { Tally } from "./tally.js";

const reply = (message: Reply): void => parentPort?.postMessage(message);
const kernel = new Gate(workerData).pass(Kernel.load);
let buffer: Buffer | undefined;

parentPort?.on("message", async (handover: Handover) => {
  try {
    reply({ kind: "path", path: await copyToEnd(handover) });
    reply({ kind: "ended", state: handover.state });
  } catch (error) {
    if (!(error instanceof CopyError)) throw error;
    reply({ kind: "ended", state: handover.state, failure: { side: error.side, code: error.code } });
  }
});
reply({ kind: "ready" });

/** Returns the name of the way that the data went. */
async function copyToEnd({ input, output, state, memory, bufferSize }: Handover): Promise<string> {
  const tally = new Tally(memory);
  kernel?.growPipe(input);
  if (output !== null) kernel?.growPipe(output);
  const transfer = { input, output, most: bufferSize ?? Infinity, tally };
  const counter = counterOver(state, (rejection) => reply({ kind: "rejection", rejection }));
  if (state.kind === "bytes") {
    const moved = (length: number): void => {
      state.n += length;
      tally.publish(state);
    };
    if (kernel?.spliceAll(transfer, moved)) return "splice";
  }
  buffer ??= searchableBuffer(bufferSize ?? 256 * 1024);
  const look = (chunk: Buffer): void => {
    counter.feed(chunk);
    tally.publish(counter.read());
  };
  if (kernel?.teeAll(transfer, buffer, look)) return "tee, grown pipes";
  const write = output === null ? null : (chunk: Buffer) => writeAll(io, output, chunk);
  await copy({ io, input, buffer, tally, deliver: delivery(write, counter, tally) });
  return kernel ? "blocking reads and writes, grown pipes" : "blocking reads and writes";
}
