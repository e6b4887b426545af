// The thread that keeps timed bars moving while theirs is blocked.
import { parentPort } from "node:worker_threads";
import { timed } from "../../progress/timed.js";
import { encodeFrame } from "../../remote/record.js";
import { SharedTerminal } from "../../remote/shared-terminal.js";
import { writeLine } from "../../remote/spool.js";
import { systemClock } from "../../system/clock.js";
import { ThreadLock } from "../../system/thread-lock.js";
import { processState } from "../bar/process-state.js";
import type { PaintJob } from "./background-painter.js";

const FRAME_MS = 200;
const BLOCKED_SECONDS = 0.25;

parentPort?.on("message", (job: PaintJob) => {
  const lock = new ThreadLock(job.lock);
  const timer = setInterval(() => {
    if (lock.isClosed) clearInterval(timer);
    else if (systemClock() - (job.heartbeat[0] ?? 0) > BLOCKED_SECONDS) lock.run(() => paint(job));
  }, FRAME_MS);
});

function paint({ target, snapshot: first, look, startedAt }: PaintJob): void {
  const snapshot = timed({ ...first, elapsed: systemClock() - startedAt });
  if (typeof target === "string") return void processState.stderr[target].show(snapshot, look);
  // This thread writes the frame in the blocked one's place, and is a member of the terminal for one redraw.
  writeLine(target.path, encodeFrame({ snapshot, look }));
  processState.once("terminal", () => new SharedTerminal(target.folder, processState.stderr)).visit();
}
