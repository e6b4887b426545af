import type { Status } from "../progress/snapshot.js";

export const TICK_SECONDS = 0.1;

export interface Ticking {
  readonly n: number;
  readonly total: number | null;
  tick(): void;
  close(status?: Exclude<Status, "running">): void;
}

const open = new Set<Ticking>();
let timer: NodeJS.Timeout | undefined;

/** One timer serves every open bar, and never keeps the process alive. */
export function startTicking(bar: Ticking): void {
  open.add(bar);
  if (timer) return;
  timer = setInterval(tickAll, TICK_SECONDS * 1000).unref();
  process.on("exit", closeAll);
}

export function stopTicking(bar: Ticking): void {
  open.delete(bar);
  if (open.size > 0 || !timer) return;
  clearInterval(timer);
  timer = undefined;
  process.off("exit", closeAll);
}

function tickAll(): void {
  for (const bar of open) bar.tick();
}

function closeAll(exitCode: number): void {
  for (const bar of open) {
    const isComplete = bar.total !== null && bar.n >= bar.total;
    bar.close(isComplete ? "done" : exitCode ? "failed" : "cancelled");
  }
}
