// Runs a chunk of tasks: in a worker thread, in a child process, or inline.
import { existsSync } from "node:fs";
import type { Display } from "../../display/display.js";
import type { FinalStatus } from "../../progress/snapshot.js";
import { systemClock } from "../../system/clock.js";
import { currentThreadId } from "../../system/thread.js";
import { Tqdm } from "../bar/tqdm.js";
import { loadFunction } from "./load.js";

/** What a task is handed besides its item. */
export interface Task<Shared = unknown> {
  /** The task's own bar. Once the run is cancelled, its `update` and `updateTo` throw an AbortError. */
  bar: Tqdm;
  /** From 1. */
  workerId: number;
  index: number;
  shared: Shared;
}

export interface Chunk {
  module: string;
  name: string;
  firstIndex: number;
  items: unknown[];
  /** The worker is to say when a task begins, so that loading the module doesn't count towards its time limit. */
  isTimed: boolean;
  /** Set when the run is cancelled: a flag for threads, and a file for processes, which may be too busy for messages. */
  stop: Int32Array | string | undefined;
}

export interface Report {
  index: number;
  seconds: number;
  pid: number;
  thread: number;
  status: FinalStatus;
  /** The result, or what was thrown. */
  value: unknown;
}

export interface WorkerContext {
  workerId: number;
  shared: unknown;
  /** Where task bars show, if they do. */
  display: Display | undefined;
}

const FILE_CHECK_SECONDS = 0.001;
/** If the parent's id changes, the parent was killed, and the task stops too. */
const PARENT = process.ppid;

/** Stops at the first task that doesn't finish. */
export async function runChunk(
  { module, name, firstIndex, items, stop }: Chunk,
  { workerId, shared, display }: WorkerContext,
  onStart: () => void,
): Promise<Report[]> {
  const thread = currentThreadId();
  const isStopped = stopCheck(stop);
  const reports: Report[] = [];
  let work: ((item: unknown, task: Task) => unknown) | undefined;
  for (const [offset, item] of items.entries()) {
    const index = firstIndex + offset;
    let bar: Tqdm | undefined;
    const openBar = (): Tqdm => {
      const options = { desc: `worker ${workerId}`, leave: false, progressFile: null, report: null };
      bar ??= cancellable(new Tqdm({ ...options, display: display ?? "none" }), isStopped);
      return bar;
    };
    let status: FinalStatus = "done";
    let value: unknown;
    let startedAt = systemClock();
    try {
      work ??= await loadFunction(module, name);
      throwIf(isStopped());
      if (display) openBar();
      onStart();
      startedAt = systemClock();
      value = await work(item, {
        // Most tasks never ask, and a bar costs more than a small task.
        get bar() {
          return openBar();
        },
        workerId,
        index,
        shared,
      });
    } catch (error) {
      status = isStopped() ? "cancelled" : "failed";
      value = error;
    }
    reports.push({ index, seconds: systemClock() - startedAt, pid: process.pid, thread, status, value });
    bar?.close(status);
    if (status !== "done") break;
  }
  return reports;
}

/** A bar whose updates throw once the run is cancelled. */
function cancellable(bar: Tqdm, isStopped: () => boolean): Tqdm {
  const { update, updateTo } = bar;
  return Object.assign(bar, {
    update(step?: number): boolean {
      throwIf(isStopped());
      return update.call(bar, step);
    },
    updateTo(n: number): boolean {
      throwIf(isStopped());
      return updateTo.call(bar, n);
    },
  });
}

function stopCheck(stop: Chunk["stop"]): () => boolean {
  if (typeof stop === "object") return () => Atomics.load(stop, 0) !== 0;
  let checkedAt = -Infinity;
  let isStopped = false;
  return () => {
    if (isStopped || systemClock() - checkedAt < FILE_CHECK_SECONDS) return isStopped;
    checkedAt = systemClock();
    isStopped = existsSync(stop ?? "") || process.ppid !== PARENT;
    return isStopped;
  };
}

function throwIf(isStopped: boolean): void {
  if (isStopped) throw new DOMException("tqdm: the run was cancelled", "AbortError");
}
