// The thread that draws bars while theirs is blocked.
import { parentPort } from "node:worker_threads";
import type { Frame } from "../display/display.js";
import { timed } from "../progress/timed.js";
import { decodeFrame, encodeFrame, parseJson } from "../remote/record.js";
import { SharedTerminal } from "../remote/shared-terminal.js";
import { readLine, writeLine } from "../remote/spool.js";
import { attempt } from "../system/attempt.js";
import { systemClock } from "../system/clock.js";
import { ThreadLock } from "../system/thread-lock.js";
import type { PaintJob, TimedWork } from "./background-painter.js";
import { processState } from "./process-state.js";
import { SharedLabel } from "./shared-label.js";

const FRAME_MS = 200;
const BLOCKED_SECONDS = 0.25;

parentPort?.on("message", ({ work, target, lock: cell }: PaintJob) => {
  const lock = new ThreadLock(cell);
  const dueFrame = "label" in work ? labelFrames(new SharedLabel(work.label), target) : timedFrames(work);
  const paintIfDue = (): void => {
    const frame = dueFrame();
    if (frame) paint(frame, target);
  };
  const timer = setInterval(() => {
    if (lock.isClosed) clearInterval(timer);
    else attempt(() => lock.run(paintIfDue));
  }, FRAME_MS);
});

function timedFrames({ snapshot, look, startedAt, heartbeat }: TimedWork): () => Frame | undefined {
  return () => {
    if (systemClock() - (heartbeat[0] ?? 0) <= BLOCKED_SECONDS) return undefined;
    return { snapshot: timed({ ...snapshot, elapsed: systemClock() - startedAt }), look };
  };
}

/** Gives the bar's last frame again, with a label that its thread has left undrawn. */
function labelFrames(shared: SharedLabel, target: PaintJob["target"]): () => Frame | undefined {
  return () => {
    const label = shared.takeIfOverdue();
    const last = label && typeof target === "object" && decodeFrame(parseJson(readLine(target.path)));
    if (!last) return undefined;
    const fields = { ...last.snapshot.fields, ...label.fields };
    return { ...last, snapshot: { ...last.snapshot, ...label, fields } };
  };
}

function paint(frame: Frame, target: PaintJob["target"]): void {
  if (typeof target === "string") return void processState.stderr[target].show(frame.snapshot, frame.look);
  // This thread writes the frame in the blocked one's place, and is a member of the terminal for one redraw.
  const { path, terminal } = target;
  writeLine(path, encodeFrame(frame));
  if (terminal) processState.once("terminal", () => new SharedTerminal(terminal, processState.stderr)).visit();
}
