import type { Frame } from "../../display/display.js";
import { attempt } from "../../system/attempt.js";
import { systemClock } from "../../system/clock.js";
import { startThread } from "../../system/thread.js";
import { ThreadLock } from "../../system/thread-lock.js";
import type { Bar } from "../bar/bar.js";
import { processState } from "../bar/process-state.js";
import { shareTerminal } from "../bar/terminal-sharing.js";

/** One bar for the painter's thread to keep moving. */
export interface PaintJob extends Frame {
  /** A display of whole lines, or the terminal's spool and the bar's file in it. */
  target: "lines" | "json" | { folder: string; path: string };
  startedAt: number;
  lock: Int32Array;
  /** When the bar's own thread last ticked. */
  heartbeat: Float64Array;
}

/** Has another thread draw a timed bar for as long as the bar's own thread is blocked. Only stderr can be reached. */
export class BackgroundPainter {
  readonly #lock = new ThreadLock();
  readonly #heartbeat = new Float64Array(new SharedArrayBuffer(8));
  #stopSharing: (() => void) | undefined;

  start(bar: Bar): void {
    const { look } = bar.view;
    const { onStderr } = bar.view.builtIn;
    const target = onStderr === "bar" ? this.#spoolFileOf(bar) : onStderr;
    if (!target || target === "none") return;
    this.beat();
    const job = { target, snapshot: bar.snapshot(), look, startedAt: systemClock() };
    // With no thread, or a postfix that can't be cloned, the bar moves whenever its own thread is free.
    const thread = processState.once("painter", startPainter);
    attempt(() =>
      thread?.postMessage({ ...job, lock: this.#lock.cell, heartbeat: this.#heartbeat } satisfies PaintJob),
    );
  }

  beat(): void {
    this.#heartbeat[0] = systemClock();
  }

  /** `closeBar` runs when the other thread can no longer draw the bar. */
  stop(closeBar: () => void): void {
    this.#lock.close();
    closeBar();
    this.#stopSharing?.();
  }

  #spoolFileOf({ id }: Bar): PaintJob["target"] | undefined {
    const sharing = shareTerminal({ create: true, capture: false });
    this.#stopSharing = sharing?.stop;
    const path = sharing?.terminal.writer.pathOf(id);
    return sharing && path ? { folder: sharing.terminal.folder, path } : undefined;
  }
}

function startPainter(): ReturnType<typeof startThread> | undefined {
  try {
    return startThread("painter");
  } catch (error) {
    return void processState.warnOnce(`track stands still while the thread is blocked: ${(error as Error).message}`);
  }
}
