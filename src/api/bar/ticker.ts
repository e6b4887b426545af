import type { FinalStatus } from "../../progress/snapshot.js";

const TICK_MS = 100;

export interface Ticking {
  readonly n: number;
  readonly total: number | null;
  tick(): void;
  close(status?: FinalStatus): void;
}

/** Something that fetches other people's bars. */
export interface Polled {
  poll(): void;
  close(): void;
}

const bars = new Set<Ticking>();
const sources = new Set<Polled>();
let timer: NodeJS.Timeout | undefined;
let polledAt = 0;

export function startTicking(bar: Ticking): void {
  bars.add(bar);
  adjustTimer();
}

export function stopTicking(bar: Ticking): void {
  bars.delete(bar);
  adjustTimer();
}

export function startPolling(source: Polled): void {
  sources.add(source);
  adjustTimer();
}

export function stopPolling(source: Polled): void {
  sources.delete(source);
  adjustTimer();
}

/** Bars call this as they draw, since a synchronous loop never lets the timer fire. */
export function pollIfDue(): void {
  if (sources.size === 0 || Math.abs(Date.now() - polledAt) < TICK_MS * 0.8) return;
  polledAt = Date.now();
  for (const source of sources) source.poll();
}

/** One timer serves them all, and never keeps the process alive. */
function adjustTimer(): void {
  const isNeeded = bars.size + sources.size > 0;
  if (isNeeded === (timer !== undefined)) return;
  clearInterval(timer);
  timer = isNeeded ? setInterval(tickAll, TICK_MS).unref() : undefined;
  process[isNeeded ? "on" : "off"]("exit", closeAll);
}

function tickAll(): void {
  pollIfDue();
  for (const bar of bars) bar.tick();
}

export function closeAll(exitCode: number): void {
  for (const source of sources) source.close();
  for (const bar of bars) {
    const isComplete = bar.total !== null && bar.n >= bar.total;
    bar.close(isComplete ? "done" : exitCode ? "failed" : "cancelled");
  }
}
