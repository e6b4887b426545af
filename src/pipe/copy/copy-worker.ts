// The thread that takes over a large stream, and copies it with blocking calls.
import { openSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { attempt } from "../../system/attempt.js";
import { ThreadLock } from "../../system/thread-lock.js";
import { searchableBuffer } from "../count/count-byte.js";
import { descriptorSink, nullSink, shortening } from "../sinks/sink.js";
import { Copier } from "./copier.js";
import type { Handback, Handover, Log, Reply } from "./copy-thread.js";
import { blockingIo, CopyError } from "./io.js";
import { joinedFiles } from "./joined-files.js";
import { linuxPipes } from "./linux-pipes.js";
import { pollingPipeIo, splicingIo } from "./output-pipe.js";
import { Tally } from "./tally.js";
import { LARGEST_PIPE, Uncounted } from "./uncounted.js";

const reply = (message: Reply): void => parentPort?.postMessage(message);
const log: Log = (...entry) => reply({ kind: "log", entry });
const pipes = new ThreadLock(workerData).run(linuxPipes);
let memory: Buffer | undefined;
let devNull: number | undefined;

parentPort?.on("message", async (handover: Handover) => {
  const { input, plan, state } = handover;
  memory ??= searchableBuffer(Uncounted.sizeFor(state.bufferSize));
  if (plan.growsInput && typeof input === "number") pipes?.grow(input);
  const capacity = Math.min((state.pipe && pipes?.grow(state.pipe.fd)) ?? 0, LARGEST_PIPE);
  const events = { warn: (message: string) => log("WARNING", message) };
  const copier = new Copier(state, { memory, capacity, events, sink: nullSink });
  copier.countTaken();
  let failure: Handback["failure"];
  const unread: Handback["unread"] = [];
  try {
    log("DEBUG", `copied by ${await copyToEnd(copier, handover, unread)} in the worker`);
  } catch (error) {
    if (!(error instanceof CopyError)) throw error;
    failure = { side: error.side, code: error.code };
  }
  reply({ kind: "ended", state: copier.release(), failure, unread });
});
reply({ kind: "ready" });

/** Returns the name of the way that the data went. */
async function copyToEnd(copier: Copier, handover: Handover, unread: Handback["unread"]): Promise<string> {
  const { input, output, plan, state } = handover;
  if (plan.splices && typeof input === "number" && (await splice(copier, input, handover))) return "splice";
  const io = state.pipe && pipes ? pollingPipeIo(state.pipe, pipes, copier.countTaken) : blockingIo;
  const sink = output === undefined ? nullSink : descriptorSink(io, output);
  // Writes that never block are as short as the reader is slow.
  const needsShortening = plan.way === "short writes" && !(pipes && state.pipe?.nonBlockingFd);
  const target = needsShortening ? shortening(sink) : sink;
  if (typeof input === "number") await copier.copy(input, io, target);
  else await copier.copy(-1, { ...io, read: joinedFiles(input, (path, code) => unread.push({ path, code })) }, target);
  return plan.way;
}

/** Returns false if the kernel refuses. No byte is lost then, and reads and writes meet and report any real error. */
async function splice(copier: Copier, input: number, { output, state }: Handover): Promise<boolean> {
  if (output === undefined) devNull ??= attempt(() => openSync("/dev/null", "w"));
  const target = output ?? devNull;
  if (!pipes || target === undefined) return false;
  const io = splicingIo(target, pipes, new Tally(state.tally), copier.countTaken);
  return copier.copy(input, io, nullSink).catch(() => false);
}
