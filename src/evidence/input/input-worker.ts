// The thread that samples a job's open files. A call to a network file system may hang, so the main thread makes none.
import { parentPort } from "node:worker_threads";
import { systemClock } from "../../system/clock.js";
import type { InputReply } from "./input-watch.js";
import { JobInput, type Sighting } from "./job-input.js";

const input = new JobInput();

parentPort?.on("message", async (sightings: Sighting[]) => {
  const startedAt = systemClock();
  const progress = input.sample(sightings);
  const costSeconds = systemClock() - startedAt;
  parentPort?.postMessage({ progress: await progress, costSeconds } satisfies InputReply);
});
