// Tells those who don't see the meter about a job: the list of jobs, and the desktop. Neither loads until it is needed.
import { type Ending, statusOf } from "../../run/ending.js";
import type { Bar } from "../../runtime/bar.js";
import { type Clock, sleep } from "../../system/clock.js";
import { after } from "../../system/timers.js";
import { beforeExit, closeOutput, noteStuckCall } from "../process/exit.js";
import type { StderrUi } from "../process/stderr-ui.js";
import type { Listing } from "./listing.js";
import type { JobRows } from "./meter.js";
import type { Job } from "./plan.js";
import type { Summary } from "./summary.js";

const LISTED_AFTER_SECONDS = 2;
const DISK_PATIENCE_MS = 2000;

export interface Announced extends JobRows {
  clock: Clock;
}

/** For a job that failed before it began, as when its output can't be opened. */
export function announceFailure(job: Job, ui: StderrUi, status: number): void {
  const announceEnd = announce(job, ui, { clock: () => 0, row: () => undefined, innerFrames: () => [] });
  announceEnd({ cause: { kind: "not started", status } });
}

/** Call the result with the job's ending before the meter is closed. */
export function announce(job: Job, ui: StderrUi, { clock, row, innerFrames }: Announced): (ending: Ending) => void {
  const { history, remember, notify } = job.settings;
  const startedAt = Date.now();
  let end: { ending: Ending; row: Bar | undefined; elapsed: number } | undefined;
  let listing: Promise<Listing> | undefined;

  const summariser = async (): Promise<() => Summary> => {
    const { summaryOf } = await import("./summary.js");
    return () => (end ? summaryOf(job, end.row, end.elapsed, end.ending) : summaryOf(job, row(), clock()));
  };
  const list = async (): Promise<Listing> =>
    new (await import("./listing.js")).Listing({ job, startedAt, summary: await summariser(), row, innerFrames });
  const cancel = history === false ? undefined : after(1000 * LISTED_AFTER_SECONDS, () => (listing = list()));

  return (ending) => {
    cancel?.();
    end = { ending, row: row(), elapsed: clock() };
    const isKept = history !== false && Boolean(job.settings.exec || remember);
    const isListed = listing !== undefined || (isKept && statusOf(ending) === "failed");
    if (!isListed && notify !== "desktop") return;
    const endListing = async (): Promise<void> => {
      const ended = (listing ?? list()).then((listed) => listed.end(isKept)).then(() => true);
      if (!(await Promise.race([ended, sleep(DISK_PATIENCE_MS)]))) noteStuckCall();
    };
    const tellDesktop = async (): Promise<void> =>
      (await import("../desktop-notice.js")).noticeEnd((await summariser())(), ui);
    beforeExit((outcome) => {
      // The next stage of the pipeline needn't wait with us. After a signal the copy may still be writing.
      if (typeof outcome === "number") closeOutput();
      return Promise.allSettled([isListed && endListing(), notify === "desktop" && tellDesktop()]);
    });
  };
}
