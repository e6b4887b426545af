import { DescriptorOutput, type Route } from "../../display/descriptor-output.js";
import { sleep } from "../../system/clock.js";
import { reopenNonBlocking } from "../../system/descriptors.js";
import { kindOf } from "../../system/file-kind.js";
import { noteOpenDescriptors } from "../../system/inherited.js";

// A command gets the descriptors that we were given, and stderr is about to open some of our own.
noteOpenDescriptors();

/** tqdm's stderr. However stuck its reader is, a write here never holds up the copy. */
export const stderr = new DescriptorOutput(2, route());

/** Waits until `isDone`, for as long as stderr keeps taking data, and `patience` seconds more. */
export async function whileStderrMoves(
  patience: number,
  isDone = (): boolean => !stderr.writableNeedDrain,
): Promise<boolean> {
  for (const ms of stderr.sleepsWhileMoving(patience, isDone)) await sleep(ms);
  return isDone();
}

function route(): Route {
  const fd = kindOf(2) === "file" ? 2 : reopenNonBlocking(2);
  return { fd: fd ?? 2, offThread: fd === undefined };
}
