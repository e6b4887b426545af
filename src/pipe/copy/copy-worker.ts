// The thread that takes over a large stream, and copies it with blocking calls.
import { parentPort, workerData } from "node:worker_threads";
import { ThreadLock } from "../../system/thread-lock.js";
import { searchableBuffer } from "../count/count-byte.js";
import { counterOver } from "../count/counters.js";
import type { Handover, Reply } from "./copy-thread.js";
import { CopyError, blockingIo as io, writeAll } from "./io.js";
import { LinuxPipes } from "./linux-pipes.js";
import { copy, DEFAULT_BUFFER_SIZE, delivery } from "./loop.js";
import { Tally } from "./tally.js";

const reply = (message: Reply): void => parentPort?.postMessage(message);
const pipes = new ThreadLock(workerData).run(LinuxPipes.load);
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
async function copyToEnd({ input, output, state, memory, bufferSize, zeroCopy }: Handover): Promise<string> {
  const tally = new Tally(memory);
  pipes?.grow(input);
  if (output !== null) pipes?.grow(output);
  // Data that is discarded has no reader who could see it change.
  if (state.kind === "bytes" && (zeroCopy || output === null)) {
    const onMoved = (length: number): void => {
      state.n += length;
      tally.publish(state);
    };
    if (pipes?.spliceAll({ input, output, most: bufferSize ?? Infinity, tally, onMoved })) return "splice";
  }
  buffer ??= searchableBuffer(bufferSize ?? DEFAULT_BUFFER_SIZE);
  const counter = counterOver(state, (rejection) => reply({ kind: "rejection", rejection }));
  const write = output === null ? null : (chunk: Buffer) => writeAll(io, output, chunk);
  await copy({ io, input, buffer, tally, deliver: delivery(write, counter, tally) });
  return pipes ? "blocking reads and writes, grown pipes" : "blocking reads and writes";
}
