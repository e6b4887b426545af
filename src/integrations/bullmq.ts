// BullMQ is never imported: the caller hands over its own job or queue.
import { setTimeout as sleep } from "node:timers/promises";
import { processState } from "../api/bar/process-state.js";
import { StateBar } from "../api/bar/state-bar.js";
import { withVariables } from "../api/bar/variables.js";
import { View } from "../api/bar/view.js";
import type { Display } from "../display/display.js";
import { encodeRecord } from "../format/record.js";
import type { TqdmOptions } from "../options/library-options.js";
import { checkOption, checkValue, FLAG, POSITIVE, SIGNAL, withMethod } from "../options/rules.js";
import type { Snapshot, Status } from "../progress/snapshot.js";
import { decodeRecord } from "../remote/record.js";
import { RemoteBars } from "../remote/remote-bars.js";
import { escapeControls } from "../text/escape.js";

interface Job {
  id?: string;
  name: string;
  progress: unknown;
  updateProgress(progress: object): Promise<void>;
}

interface Queue {
  name: string;
  getJobCounts(): Promise<Record<string, number>>;
  getActive(start: number, end: number): Promise<(Job | undefined)[]>;
  getJob(id: string): Promise<Job | undefined>;
  getJobState(id: string): Promise<string>;
}

export interface WatchOptions extends TqdmOptions {
  /** Seconds between two looks at the queue. Default: 0.5. */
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
  let unanswered = 0;
  return {
    show(snapshot) {
      if (unanswered > 0 && snapshot.status === "running") return false;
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
  let counts = await queue.getJobCounts();
  const initial = (counts.completed ?? 0) + (counts.failed ?? 0);
  const bar = new StateBar({ desc: escapeControls(queue.name), unit: "job", ...options, initial, states: STATES });
  const view = new View(withVariables({ ...options, leave: false, barFormat: null }));
  const jobs = new RemoteBars(({ snapshot }) => view.mirror(snapshot));
  try {
    for (; !signal?.aborted; counts = await queue.getJobCounts()) {
      const { completed = 0, failed = 0, active = 0 } = counts;
      bar.total = Object.values(counts).reduce((a, b) => a + b, 0);
      bar.set({ completed, failed, active });
      await showRunningJobs(queue, jobs);
      if (!follow && bar.total === completed + failed) break;
      await sleep((interval ?? 0.5) * 1000, undefined, { signal }).catch(() => {});
    }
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
async function showRunningJobs(queue: Queue, bars: RemoteBars): Promise<void> {
  const put = (job: Job, status: Status): boolean =>
    bars.put(job.id ?? "", { snapshot: { ...snapshotOf(job, queue), status }, look: {} });
  const active = (await queue.getActive(0, SHOWN_JOBS - 1)).filter((job) => job !== undefined);
  for (const id of bars.open.keys()) {
    if (active.some((job) => job.id === id)) continue;
    const [job, state] = await Promise.all([queue.getJob(id), queue.getJobState(id)]);
    // A job whose worker died goes back to waiting, and gets a new bar when it runs again.
    const status = state === "completed" ? "done" : state === "failed" ? "failed" : "cancelled";
    if (job) put(job, status);
    else bars.end(id, status);
  }
  for (const job of active) put(job, "running");
}

/** By BullMQ's custom, a plain number is a percentage. */
function snapshotOf({ id, name, progress }: Job, queue: Queue): Snapshot {
  const isPercent = Number.isFinite(progress) && progress !== 0;
  const plain = { tqdm: 1, id: "", n: isPercent ? progress : 0, total: isPercent ? 100 : null };
  const snapshot = (decodeRecord(progress) ?? decodeRecord(plain)) as Snapshot;
  return {
    ...snapshot,
    id: escapeControls(`${queue.name}/${id}`),
    desc: snapshot.desc || escapeControls(`${name} ${id}`),
  };
}
