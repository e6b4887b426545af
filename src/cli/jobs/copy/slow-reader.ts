import { linuxPipes } from "../../../pipe/copy/linux-pipes.js";
import type { Pump } from "../../../pipe/copy/pump.js";
import { sleep } from "../../../system/clock.js";
import { ancestors, childrenOf, descriptorTarget, holds, processStat, signalAction } from "../../../system/proc.js";

/** How long a reader may pause that could as well be waiting for our exit. */
const PATIENCE_MS = 2000;
/** At a prompt it may pause this many times as long, since our last frame would land in the answer. */
const PROMPT_FACTOR = 30;
const LONGEST_SLEEP_MS = 50;
const SIGINT = 2;

/** After the last input, lets the bar follow the reader until the pipe is empty. Says if the reader left before that. */
export async function awaitReader(pump: Pump, isPrompting: () => boolean): Promise<"left" | undefined> {
  const { pipe } = pump.destination;
  let unread = pump.countTaken();
  if (!pipe || unread === 0) return undefined;
  let patienceMs = patienceFor(pipe.fd);
  pump.tally.waitFor("output");
  for (let stillMs = 0; ; ) {
    // In this order, a reader that takes the rest and then leaves isn't seen as leaving early.
    const hasReader = linuxPipes()?.hasReader(pipe.fd);
    const before = unread;
    unread = pump.countTaken();
    if (unread < before) stillMs = 0;
    if (unread > 0 && !hasReader) return "left";
    // A pipe that grows has another writer, whose data we needn't wait for.
    if (unread === 0 || unread > before || stillMs >= patienceMs) return undefined;
    const sleepMs = Math.min(1 + stillMs / 8, LONGEST_SLEEP_MS);
    await sleep(sleepMs);
    // The reader may have handed the pipe on to a process that nobody waits for.
    if (sleepMs === LONGEST_SLEEP_MS) patienceMs = patienceFor(pipe.fd);
    stillMs += isPrompting() ? sleepMs / PROMPT_FACTOR : sleepMs;
  }
}

/** Staying must hold up no script. A shell waits for the whole of a pipeline anyway, and for no other reader. */
function patienceFor(fd: number): number {
  const pipe = descriptorTarget("self", fd) ?? "";
  // Any that write to the pipe too, such as sudo or npx, stand between us and the shell that made it.
  const shell = ancestors().find((pid) => !holds(pid, pipe, "write"));
  if (!pipe.startsWith("pipe:") || shell === undefined) return 0;
  if (holds(shell, pipe, "read")) return PATIENCE_MS;
  // The descriptors of another user's process can't be seen.
  const readers = childrenOf(shell).filter((pid) => holds(pid, pipe, "read") || !descriptorTarget(pid, 0));
  if (readers.length === 0) return 0;
  return shell === process.ppid && readers.some(isInOurPipeline) ? Infinity : PATIENCE_MS;
}

/** A shell gives each job a process group of its own, or else has the jobs that it doesn't wait for ignore SIGINT. */
function isInOurPipeline(pid: number): boolean {
  const stat = processStat(pid);
  return stat?.group === processStat("self")?.group && !stat?.hasExited && signalAction(pid, SIGINT) !== "ignored";
}
