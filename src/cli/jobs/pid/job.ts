import { type Cause, type Outcome, statusOf } from "../../../run/ending.js";
import type { Bar } from "../../../runtime/bar.js";
import { attempt } from "../../../system/attempt.js";
import { sleep } from "../../../system/clock.js";
import { openFiles, startTimeOf } from "../../../system/open-files.js";
import { childrenOf } from "../../../system/proc.js";
import { quote } from "../../../text/escape.js";
import { receivePendingSignals } from "../../process/exit.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { totalOfPaths } from "../copy/total.js";
import { runToEnd } from "../lifecycle.js";
import type { Meter } from "../meter.js";
import type { Job } from "../plan.js";
import { isTqdm, processesNamed } from "./by-name.js";
import { InputBar } from "./input-bar.js";
import { WatchedProcess } from "./watched.js";

const POLL_MS = 100;
/** A search by name reads all of /proc. */
const POLLS_PER_NAME_SEARCH = 10;

/** Shows how far other processes are, until they have all exited. */
export async function watchProcesses(job: Extract<Job, { kind: "pid" }>, ui: StderrUi): Promise<Outcome> {
  const { total: given = null } = job.settings;
  const total = Array.isArray(given) ? totalOfPaths(given) : { now: given };
  total.later?.then((value) => (total.now = value ?? null));
  const found = job.pids.map(find);
  for (const { problem } of found) if (problem) ui.log("ERROR", problem);
  const cause: Cause | undefined = found.some(({ problem }) => problem) ? { kind: "read failed" } : undefined;
  const pids = [...new Set(found.flatMap((each) => each.pids))];
  for (const pid of pids.filter(seemsIdle))
    ui.log("WARNING", `process ${pid} has no regular file open yet; check that it is the one that does the work`);

  const watched = new Map(pids.map((pid) => [pid, new WatchedProcess(pid, ui)]));
  const watchNewcomers = (): void => {
    for (const pid of job.pids.flatMap((name) => (typeof name === "string" ? processesNamed(name) : [])))
      if (!watched.has(pid)) watched.set(pid, new WatchedProcess(pid, ui));
  };
  const inputBar = new InputBar(
    ui,
    pids.filter((pid) => !isTqdm(pid)),
  );
  const allBars = (): Bar[] => [...inputBar.bars(), ...[...watched.values()].flatMap(({ bars }) => bars)];
  let isAbandoned = false;
  const run = async (): Promise<Cause | undefined> => {
    for (let polls = 1; watched.size > 0 && !isAbandoned; polls++) {
      for (const [pid, each] of watched) {
        if (each.isRunning) {
          each.follow(total.now);
          if (each.isMirrored) inputBar.remove();
          continue;
        }
        // The same Ctrl-C may have ended that process.
        await receivePendingSignals();
        if (isAbandoned) return cause;
        if (watched.size === 1) inputBar.close("done");
        each.close("done");
        watched.delete(pid);
      }
      if (watched.size === 0 || polls % POLLS_PER_NAME_SEARCH === 0) watchNewcomers();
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
    close(ending) {
      for (const each of [inputBar, ...watched.values()]) each.close(statusOf(ending));
    },
  };
  const work = { run, abandon, finish: async () => undefined, inputWait: () => 0, withholds: false };
  return runToEnd(job, meter, ui, { begin: () => work, movement: () => 0, descriptors: [] });
}

function find(target: number | string): { pids: number[]; problem?: string } {
  const none = (problem: string): ReturnType<typeof find> => ({ pids: [], problem });
  if (process.platform !== "linux") return none("--pid needs Linux's /proc; here, pipe the data through tqdm instead");
  if (typeof target === "string") {
    const pids = processesNamed(target);
    return pids.length > 0 ? { pids } : none(`none of your processes is named ${quote(target)}; find it with ps`);
  }
  if (!startTimeOf(target)) return none(`there is no process ${target}; find its number with pgrep`);
  if (attempt(() => openFiles(target))) return { pids: [target] };
  return none(`no permission to look at process ${target}; run as its user, or with sudo`);
}

/** A tqdm has bars to show without any file. */
function seemsIdle(pid: number): boolean {
  return attempt(() => openFiles(pid).size) === 0 && childrenOf(pid).length === 0 && !isTqdm(pid);
}
