// The thread that draws bars while theirs is blocked.
import { parentPort } from "node:worker_threads";
import type { Frame } from "../display/display.js";
import { timed } from "../progress/timed.js";
import { decodeFrame, encodeFrame, parseJson } from "../remote/record.js";
import { readLine, writeLine } from "../remote/spool.js";
import { TerminalSpool } from "../remote/terminal-spool.js";
import { attempt } from "../system/attempt.js";
import { systemClock } from "../system/clock.js";
import { SharedText } from "../system/shared-text.js";
import { ThreadLock } from "../system/thread-lock.js";
import type { Label, PaintJob } from "./background-painter.js";
import { processState } from "./process-state.js";

const FRAME_MS = 200;

let spool: TerminalSpool | undefined;

parentPort?.on("message", (job: PaintJob) => {
  const lock = new ThreadLock(job.lock);
  const label = new SharedText(job.label);
  let seenVersion = label.version;
  let paintedVersion: number | undefined;
  const paintIfBlocked = (): void => {
    const isBlocked = label.version === seenVersion;
    seenVersion = label.version;
    if (!isBlocked || (!job.timed && paintedVersion === seenVersion)) return;
    paintedVersion = seenVersion;
    const frame = job.timed ? timedFrame(job.timed) : labelledFrame(job, label.get());
    if (frame) paint(frame, job);
  };
  const timer = setInterval(() => {
    if (lock.isClosed) clearInterval(timer);
    else attempt(() => lock.run(paintIfBlocked));
  }, FRAME_MS);
});

function timedFrame({ snapshot, look, startedAt, delay }: NonNullable<PaintJob["timed"]>): Frame | undefined {
  const elapsed = systemClock() - startedAt;
  return elapsed < delay ? undefined : { snapshot: timed({ ...snapshot, elapsed }), look };
}

/** The bar's last frame again, with the label that its thread has left undrawn. */
function labelledFrame({ target }: PaintJob, text: string): Frame | undefined {
  const last = text && typeof target === "object" && decodeFrame(parseJson(readLine(target.path)));
  if (!last) return undefined;
  const label: Label = JSON.parse(text);
  return { ...last, snapshot: { ...last.snapshot, ...label, fields: { ...last.snapshot.fields, ...label.fields } } };
}

function paint(frame: Frame, { target }: PaintJob): void {
  if (typeof target === "string") {
    processState.stderr[target].show(frame.snapshot, frame.look);
    return;
  }
  // This thread writes the frame in the blocked one's place, and is a member of the terminal for one redraw.
  writeLine(target.path, encodeFrame(frame));
  if (!target.terminal) return;
  spool ??= new TerminalSpool(target.terminal);
  processState.stderr.bar.visit(spool);
}
