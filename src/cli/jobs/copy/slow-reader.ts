import type { Pump } from "../../../pipe/copy/pump.js";
import { attempt } from "../../../system/attempt.js";
import { sleep } from "../../../system/clock.js";
import { ancestors, descriptorInfo, descriptorsOf, descriptorTarget, isWaitingOnlyFor } from "../../../system/proc.js";

/** For a reader that seems to be waiting for our exit. */
const PATIENCE_MS = 2000;
const PATIENCE_AT_PROMPT_MS = 60_000;
const LONGEST_SLEEP_MS = 50;

/**
 * After the last input, lets the bar follow the reader until the pipe is empty. Returns false if the reader left first.
 * While `isAsking`, the reader is probably waiting for a password, and is given longer.
 */
export async function awaitReader(pump: Pump, isAsking: () => boolean): Promise<boolean> {
  pump.tally.waitFor("output");
  let waitedMs = 0;
  let patience = 1;
  let first: number | undefined;
  let last = Infinity;
  // A pipe that grows has another writer, whose data we needn't wait for.
  for (let pipe = pump.countTaken(); pipe && pipe.unread <= last; pipe = pump.countTaken()) {
    if (!pipe.hasReader) return false;
    first ??= pipe.unread;
    last = pipe.unread;
    const hasTakenAny = last < first || last < pump.length;
    if (hasTakenAny && !isAwaitedByReader(pipe.fd)) patience = 1;
    if (patience <= 0) break;
    const sleepMs = Math.min(1 + waitedMs / 8, LONGEST_SLEEP_MS);
    await sleep(sleepMs);
    waitedMs += sleepMs;
    patience -= sleepMs / (isAsking() ? PATIENCE_AT_PROMPT_MS : PATIENCE_MS);
  }
  return true;
}

/** As in `exec 3< <(tqdm); read <&3; wait $!`, where neither would ever go on. */
function isAwaitedByReader(output: number): boolean {
  const line = [process.pid, ...ancestors()];
  const pipe = descriptorTarget("self", output);
  return line.slice(1).some((pid, index) => isWaitingOnlyFor(pid, line[index] ?? 0) && reads(pid, pipe));
}

function reads(pid: number, pipe: string | undefined): boolean {
  const held = attempt(() => descriptorsOf(pid))?.filter((fd) => descriptorTarget(pid, fd) === pipe) ?? [];
  return held.some((fd) => descriptorInfo(pid, fd)?.access !== "write");
}
