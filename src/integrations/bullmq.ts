import { setTimeout as sleep } from "node:timers/promises";
import { StateBar } from "../api/bar/state-bar.js";
import type { Display } from "../display/display.js";
import { encodeRecord } from "../format/record.js";
import type { TqdmOptions } from "../options/library-options.js";
import { checkOption, checkValue, FLAG, POSITIVE, SIGNAL, withMethod } from "../options/rules.js";
import type { Snapshot } from "../progress/snapshot.js";
import { decodeRecord } from "../remote/record.js";
import { RemoteBars } from "../remote/remote-bars.js";
import { processState } from "../runtime/process-state.js";
import { withVariables } from "../runtime/variables.js";
import { View } from "../runtime/view.js";
import { escapeControls } from "../text/escape.js";

import { areAllParentsBlocked } from "./bullmq/blocked-parents.js";
import { Outcomes } from "./bullmq/outcomes.js";
import type { Job, Queue } from "./bullmq/queue.js";

export interface WatchOptions extends TqdmOptions {
  /** Seconds between two polls of the queue. Default: 0.5. */
  interval?: number | undefined;
  /** Go on watching when no job is left to run. */
  follow?: boolean | undefined;
  /** Ends the watch. */
  signal?: AbortSignal | undefined;
}

const STATES = {
  completed: { colour: "green" },
  failed: { colour: "red", glyph: "x" },
  active: { colour: "cyan", glyph: ">", outcome: false },
};
/** More than fit on a screen. */
const SHOWN_JOBS = 100;

/** A display that reports through a job's progress: `new Tqdm({ total, display: jobProgress(job) })`. */
export function jobProgress(job: Pick<Job, "updateProgress">): Display {
  checkValue("the first argument", job, withMethod("a BullMQ job", "updateProgress"));
  // A sandbox's job is a plain object that sends each update at once, though a synchronous processor hears no answer.
  const isSandboxed = "data" in job && Object.getPrototypeOf(job) === Object.prototype;
  let unanswered = 0;
  return {
    show(snapshot) {
      if (unanswered > 0 && !isSandboxed && snapshot.status === "running") return false;
      unanswered++;
      Promise.resolve(job.updateProgress(JSON.parse(encodeRecord(snapshot))))
        .catch(() => processState.warnOnce("a job's progress didn't reach its queue; the job goes on"))
        .finally(() => unanswered--);
      return true;
    },
  };
}

/** Shows a queue and its running jobs until none is left to run. Resolves to the last counts. */
export async function watchQueue(
  queue: Queue,
  { interval, follow, signal, ...options }: WatchOptions = {},
): Promise<Record<keyof typeof STATES, number>> {
  checkValue("the first argument", queue, withMethod("a BullMQ queue", "getJobCounts"));
  checkOption("interval", interval, POSITIVE);
  checkOption("follow", follow, FLAG);
  checkOption("signal", signal, SIGNAL);
  const outcomes = new Outcomes();
  const starting = outcomes.start(queue);
  try {
    const counts = (await unlessAborted(starting, signal)) ?? {};
    return await showQueue(queue, counts, outcomes, { interval, follow, signal, ...options });
  } finally {
    const close = (): Promise<void> => outcomes.close();
    // After an abort, the start may still open a connection.
    await unlessAborted(Promise.all([close(), starting.then(close, close)]), signal);
  }
}

/** A request to a Redis that can't be reached waits for ever. */
function unlessAborted<Value>(work: Promise<Value>, signal: AbortSignal | undefined): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => resolve(undefined);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", onAbort));
    if (signal?.aborted) onAbort();
    else signal?.addEventListener("abort", onAbort);
  });
}

async function showQueue(
  queue: Queue,
  first: Record<string, number>,
  outcomes: Outcomes,
  { interval, follow, signal, ...options }: WatchOptions,
): Promise<Record<keyof typeof STATES, number>> {
  const initial = (first.completed ?? 0) + (first.failed ?? 0);
  const jobsAtStart = Object.values(first).reduce((a, b) => a + b, 0);
  const bar = new StateBar({ desc: escapeControls(queue.name), unit: "job", ...options, initial, states: STATES });
  const view = new View(withVariables({ ...options, leave: false, barFormat: null }));
  const jobs = new RemoteBars(({ snapshot }) => bar.isOpen && view.mirror(snapshot));
  const poll = async (): Promise<void> => {
    for (let counts = first; !signal?.aborted; counts = await queue.getJobCounts()) {
      const { completed: keptCompleted = 0, failed: keptFailed = 0, ...unfinished } = counts;
      const left = Object.values(unfinished).reduce((a, b) => a + b, 0);
      const isOver = !follow && left === (counts["waiting-children"] ?? 0) && (await areAllParentsBlocked(queue, left));
      if (isOver) await outcomes.settle(() => outcomes.counts.completed + outcomes.counts.failed + left >= jobsAtStart);
      const completed = Math.max(keptCompleted, outcomes.counts.completed);
      const failed = Math.max(keptFailed, outcomes.counts.failed);
      bar.total = completed + failed + left;
      bar.set({ completed, failed, active: counts.active ?? 0 });
      if (isOver && left > 0) bar.setPostfix({ blocked: left });
      await showRunningJobs(queue, jobs, outcomes);
      if (isOver) break;
      await sleep((interval ?? 0.5) * 1000, undefined, { signal }).catch(() => {});
    }
  };
  try {
    await unlessAborted(poll(), signal);
    jobs.endAll("cancelled");
    bar.close(signal?.aborted ? "cancelled" : "done");
    return bar.counts;
  } finally {
    jobs.endAll("cancelled");
    view.close();
    bar.close("failed");
  }
}

/** Brings the table of the running jobs' bars up to date. */
async function showRunningJobs(queue: Queue, bars: RemoteBars, outcomes: Outcomes): Promise<void> {
  const active = (await queue.getActive(0, SHOWN_JOBS - 1)).filter((job) => job !== undefined);
  for (const [id, { snapshot: last }] of bars.open) {
    if (active.some((job) => job.id === id)) continue;
    const [job, state] = await Promise.all([queue.getJob(id), queue.getJobState(id)]);
    const hasOutcome = (): boolean => Boolean(outcomes.jobs.get(id)?.outcome);
    if (!job && !hasOutcome()) await outcomes.settle(hasOutcome);
    const news = outcomes.jobs.get(id);
    const outcome = job && state !== "unknown" ? state : news?.outcome;
    // A job whose worker died goes back to waiting, and gets a new bar when it runs again.
    const status = outcome === "completed" ? "done" : outcome === "failed" ? "failed" : "cancelled";
    const latest = job ?? (news?.progress !== undefined && { id, name: "", progress: news.progress });
    const snapshot = latest ? { ...snapshotOf(latest, queue), desc: last.desc } : last;
    bars.put(id, { snapshot: { ...snapshot, status }, look: {} });
  }
  for (const job of active)
    bars.put(job.id ?? "", { snapshot: { ...snapshotOf(job, queue), status: "running" }, look: {} });
}

/** By BullMQ's custom, a plain number is a percentage. */
function snapshotOf({ id, name, progress }: Pick<Job, "id" | "name" | "progress">, queue: Queue): Snapshot {
  const isPercent = Number.isFinite(progress) && progress !== 0;
  const plain = { tqdm: 1, id: "", n: isPercent ? progress : 0, total: isPercent ? 100 : null };
  const snapshot = (decodeRecord(progress) ?? decodeRecord(plain)) as Snapshot;
  return {
    ...snapshot,
    id: escapeControls(`${queue.name}/${id}`),
    desc: snapshot.desc || escapeControls(`${name} ${id}`),
  };
}
