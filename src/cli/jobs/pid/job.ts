import { type Cause, type Outcome, statusOf } from "../../../run/ending.js";
import type { Bar } from "../../../runtime/bar.js";
import { attempt } from "../../../system/attempt.js";
import { sleep } from "../../../system/clock.js";
import { openFiles, startTimeOf } from "../../../system/open-files.js";
import { childrenOf } from "../../../system/proc.js";
import { receivePendingSignals } from "../../process/exit.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { totalOfPaths } from "../copy/total.js";
import { runToEnd } from "../lifecycle.js";
import type { Meter } from "../meter.js";
import type { Job } from "../plan.js";
import { ProcessBars } from "./process-bars.js";
import { ReadingBar } from "./reading-bar.js";

const POLL_MS = 100;

/** A bar for each regular file that other processes have open, until they have all exited. */
export async function watchProcesses(job: Extract<Job, { kind: "pid" }>, ui: StderrUi): Promise<Outcome> {
  const { pids, settings } = job;
  const { total: given = null } = settings;
  const total = Array.isArray(given) ? totalOfPaths(given) : { now: given };
  total.later?.then((value) => (total.now = value ?? null));
  const watched = new Map<number, { startTime: string | undefined; bars: ProcessBars }>();
  for (const pid of pids) {
    const startTime = startTimeOf(pid);
    const problem = problemWith(pid, startTime);
    if (problem) ui.log("ERROR", problem);
    else watched.set(pid, { startTime, bars: new ProcessBars(ui.barOptions) });
    if (!problem && attempt(() => openFiles(pid).size) === 0 && childrenOf(pid).length === 0)
      ui.log("WARNING", `process ${pid} has no regular file open yet; check that it is the one that does the work`);
  }
  const cause: Cause | undefined = watched.size === pids.length ? undefined : { kind: "read failed" };
  const reading = new ReadingBar(ui, [...watched.keys()]);
  const allBars = (): Bar[] => [...reading.bars(), ...[...watched.values()].flatMap(({ bars }) => bars.all)];
  let isAbandoned = false;
  const run = async (): Promise<Cause | undefined> => {
    while (watched.size > 0 && !isAbandoned) {
      for (const [pid, { startTime, bars }] of watched) {
        if (startTimeOf(pid) === startTime) {
          bars.follow(attempt(() => openFiles(pid)) ?? new Map(), total.now);
          continue;
        }
        // The same Ctrl-C may have ended that process.
        await receivePendingSignals();
        if (isAbandoned) break;
        if (watched.size === 1) reading.close("done");
        for (const bar of bars.all) bar.close();
        watched.delete(pid);
      }
      if (watched.size > 0) await sleep(POLL_MS);
    }
    return cause;
  };
  const abandon = (): void => {
    isAbandoned = true;
  };
  const meter: Meter = {
    attach() {},
    open() {},
    row: () => allBars()[0] as Bar,
    bars: allBars,
    close: (ending) => allBars().map((bar) => bar.close(statusOf(ending))),
  };
  const work = { run, abandon, finish: async () => undefined, inputWait: () => 0, withholds: false };
  return runToEnd(job, meter, ui, { begin: () => work, movement: () => 0, descriptors: [] });
}

function problemWith(pid: number, startTime: string | undefined): string | undefined {
  if (process.platform !== "linux") return "--pid needs Linux's /proc; here, pipe the data through tqdm instead";
  if (!startTime) return `there is no process ${pid}; find its number with pgrep`;
  return attempt(() => openFiles(pid))
    ? undefined
    : `no permission to look at process ${pid}; run as its user, or with sudo`;
}
