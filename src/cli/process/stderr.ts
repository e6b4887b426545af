import { DescriptorOutput, type Route } from "../../display/descriptor-output.js";
import { sleep } from "../../system/clock.js";
import { reopenNonBlocking } from "../../system/descriptors.js";
import { kindOf } from "../../system/file-kind.js";

/** The command's stderr. However stuck its reader is, a write here never holds up the copy. */
export const stderr = new DescriptorOutput(2, route());

/** Waits until `isDone`, for as long as stderr keeps taking data, and `patience` seconds more. */
export async function whileStderrMoves(
  patience: number,
  isDone = (): boolean => !stderr.writableNeedDrain,
): Promise<boolean> {
  let { delivered } = stderr;
  // Counted in sleeps, so that time for which the process was stopped doesn't use up the patience.
  let stuckMs = 0;
  while (!isDone()) {
    if (stderr.delivered !== delivered) stuckMs = 0;
    if (stuckMs >= patience * 1000) return false;
    delivered = stderr.delivered;
    const sleepMs = Math.min(1 + stuckMs / 4, 100);
    await sleep(sleepMs);
    stuckMs += sleepMs;
  }
  return true;
}

function route(): Route {
  const fd = kindOf(2) === "file" ? 2 : reopenNonBlocking(2);
  return { fd: fd ?? 2, offThread: fd === undefined };
}
