// The thread that takes over a large stream, and copies it with blocking calls.
import { parentPort, workerData } from "node:worker_threads";
import { systemClock } from "../../system/clock.js";
import { ThreadLock } from "../../system/thread-lock.js";
import { searchableBuffer } from "../count/count-byte.js";
import { counterOver } from "../count/counters.js";
import { StopAt } from "../count/stop-at.js";
import type { Handover, Reply } from "./copy-thread.js";
import { blockingIo, CopyError } from "./io.js";
import { LinuxPipes } from "./linux-pipes.js";
import { copy, DEFAULT_BUFFER_SIZE, delivery } from "./loop.js";
import { pollingPipeIo } from "./output-pipe.js";
import { Tally } from "./tally.js";
import { LARGEST_PIPE, Uncounted } from "./uncounted.js";

const ASK_SECONDS = 0.02;

const reply = (message: Reply): void => parentPort?.postMessage(message);
const pipes = new ThreadLock(workerData).run(LinuxPipes.load);
let memory: Buffer | undefined;

parentPort?.on("message", async (handover: Handover) => {
  const { input, output, pipe, state, bufferSize = DEFAULT_BUFFER_SIZE } = handover;
  const tally = new Tally(handover.memory);
  const counter = counterOver(state, (rejection) => reply({ kind: "rejection", rejection }));
  memory ??= searchableBuffer(Uncounted.sizeFor(bufferSize));
  pipes?.grow(input);
  const pipeSize = output === null ? 0 : (pipes?.grow(output) ?? 0);
  const capacity = pipe ? Math.min(pipeSize, LARGEST_PIPE) : 0;
  const uncounted = new Uncounted(counter, tally, { memory, bufferSize, capacity, keepsData: state.kind !== "bytes" });
  uncounted.adopt(handover.uncounted);
  let failure: Pick<CopyError, "side" | "code"> | undefined;
  try {
    reply({ kind: "path", path: await copyToEnd(handover, uncounted, tally) });
  } catch (error) {
    if (!(error instanceof CopyError)) throw error;
    failure = { side: error.side, code: error.code };
  }
  reply({ kind: "ended", state, stop: handover.stop, uncounted: uncounted.release(), failure });
});
reply({ kind: "ready" });

/** Returns the name of the way that the data went. */
async function copyToEnd(handover: Handover, uncounted: Uncounted, tally: Tally): Promise<string> {
  const { input, output, state, bufferSize, zeroCopy, pipe, stop } = handover;
  const stopAt = stop && new StopAt(stop);
  const countTaken = (): void => uncounted.countAllBut(pipe && pipes && uncounted.length ? pipes.unread(pipe.fd) : 0);
  // Asking takes the pipe's lock, so while data flows it is done only now and then.
  let askedAt = 0;
  const countIfDue = (): void => {
    if (systemClock() - askedAt < ASK_SECONDS) return;
    askedAt = systemClock();
    countTaken();
  };
  // Data that is discarded has no reader who could see it change.
  if (state.kind === "bytes" && (zeroCopy || output === null)) {
    const onMoved = (length: number): void => {
      stopAt?.skip(length);
      uncounted.add(length);
      countIfDue();
    };
    const most = (): number => Math.min(bufferSize ?? Infinity, stopAt?.mostToRead ?? Infinity);
    if (pipes?.spliceAll({ input, output, most, tally, onMoved, onWait: countTaken })) return "splice";
  }
  const io = pipe && pipes ? pollingPipeIo(pipe, pipes, countTaken) : blockingIo;
  await copy({
    io,
    input,
    bufferSize: bufferSize ?? DEFAULT_BUFFER_SIZE,
    room: (size) => uncounted.room(size),
    tally,
    stopAt,
    deliver: delivery({ io, output, uncounted, tally, countTaken: countIfDue }),
  });
  return pipes ? "blocking reads and writes, grown pipes" : "blocking reads and writes";
}
