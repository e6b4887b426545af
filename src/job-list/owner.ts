// Whether the tqdm that writes an entry is still there.
import { hostname } from "node:os";
import { attempt } from "../system/attempt.js";
import { startTimeOf } from "../system/open-files.js";
import { isAlive } from "../system/private-folder.js";
import { pidNamespace } from "../system/proc.js";
import type { JobEntry } from "./entry.js";

/** A running job rewrites its entry far more often than this. */
const LONGEST_SILENCE_MS = 60_000;

type Owner = Pick<JobEntry, "pid" | "host" | "startTime">;

export function thisProcess(): Owner {
  return { pid: process.pid, host: thisHost(), startTime: startTimeOf(process.pid) ?? "" };
}

/** A home may be shared with other machines and containers, whose processes can be judged only by their last sign of life. */
export function isOwnerAlive({ pid, host, startTime, writtenAt }: JobEntry): boolean {
  const isFresh = Date.now() - writtenAt < LONGEST_SILENCE_MS;
  if (host !== thisHost()) return isFresh;
  return startTime ? startTimeOf(pid) === startTime : isFresh && isAlive(pid);
}

function thisHost(): string {
  return [attempt(hostname), pidNamespace()].filter(Boolean).join("/");
}
