// The thread that keeps timed bars moving while theirs is blocked.
import { parentPort } from "node:worker_threads";
import { surfaceFor } from "../../display/choose.js";
import { fittedRow } from "../../display/row.js";
import { RowLease } from "../../display/row-lease.js";
import { outputFor } from "../../display/standard-output.js";
import { terminalRow, up } from "../../display/terminal/painter.js";
import { timed } from "../../progress/timed.js";
import { systemClock } from "../../system/clock.js";
import type { Assignment } from "./background-painter.js";

const FRAME_MS = 200;
const BLOCKED_SECONDS = 0.25;

parentPort?.on("message", (assignment: Assignment) => {
  const lease = new RowLease(assignment.lease);
  const timer = setInterval(() => {
    if (lease.hasEnded) clearInterval(timer);
    else if (systemClock() - (assignment.heartbeat[0] ?? 0) > BLOCKED_SECONDS)
      lease.borrow((rowsUp) => paint(assignment, rowsUp));
  }, FRAME_MS);
});

function paint({ display, snapshot, look, startedAt }: Assignment, rowsUp: number): void {
  const output = outputFor(null);
  const current = timed({ ...snapshot, elapsed: systemClock() - startedAt });
  if (display !== "bar") return void surfaceFor(display, output).show(current, look);
  const row = fittedRow(current, look, output.columns ?? 0);
  output.write(up(rowsUp) + (output.isTTY ? terminalRow(row) : `\r${row}`) + "\n".repeat(rowsUp));
}
