// The thread that looks at a job, since a look at a network file system may hang.
import { parentPort, workerData } from "node:worker_threads";
import { sleep, systemClock } from "../system/clock.js";
import { JobReading } from "./job-reading.js";

/** A young job is looked at often, since its bar has yet to show. */
const PAUSE = { leastMs: 50, mostMs: 1000, shareOfAge: 0.05 };
/** A job of many processes takes longer to look at. The pause is at least this many times as long. */
const PAUSE_FACTOR = 50;

async function watch(reading: JobReading): Promise<never> {
  const start = systemClock();
  for (let lastMs = 0; ; ) {
    const before = systemClock();
    const amounts = reading.look();
    const ms = 1000 * (systemClock() - before);
    parentPort?.postMessage(await amounts);
    const byAge = Math.min(PAUSE.mostMs, 1000 * (before - start) * PAUSE.shareOfAge);
    // One look that was slow by chance doesn't count.
    await sleep(Math.max(PAUSE.leastMs, byAge, PAUSE_FACTOR * Math.min(ms, lastMs)));
    lastMs = ms;
  }
}

watch(new JobReading(workerData));
