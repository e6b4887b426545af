import type { Frame } from "../display/display.js";
import { postfixText } from "../format/postfix.js";
import type { Snapshot } from "../progress/snapshot.js";
import { attempt } from "../system/attempt.js";
import { systemClock } from "../system/clock.js";
import { SharedText } from "../system/shared-text.js";
import { startThread } from "../system/thread.js";
import { ThreadLock } from "../system/thread-lock.js";
import { processState } from "./process-state.js";
import { shareTerminal } from "./terminal-sharing.js";
import type { View } from "./view.js";

/** What says which step a bar is at. Fields that are functions stay behind, since JSON leaves them out. */
export type Label = Pick<Snapshot, "n" | "desc" | "postfix"> & { fields: object | null | undefined };

export interface PaintJob {
  /** A display on stderr, or the bar's file in a spool. `terminal` is set for a terminal's spool, which no reader polls. */
  target: "lines" | "json" | "percent" | { path: string; terminal?: string };
  /** The memory of a SharedText. While that stands still, the bar's thread is blocked. It holds any undrawn label. */
  label: SharedArrayBuffer;
  lock: Int32Array;
  /** Set for a bar that moves with the time. */
  timed?: Frame & { startedAt: number; delay: number };
}

interface Job {
  lock: ThreadLock;
  /** Unset if the bar is out of reach. */
  label?: SharedText;
  stopSharing?: () => void;
}

/** Has another thread draw a bar while the bar's own thread is blocked. Only stderr and spools can be reached. */
export class BackgroundPainter {
  readonly #id: string;
  readonly #view: View;
  #job: Job | undefined;

  constructor(id: string, view: View) {
    this.#id = id;
    this.#view = view;
  }

  /** For a timed bar. Throws if there can be no such thread. */
  keepMoving(snapshot: Snapshot, delay: number): void {
    this.#start({ snapshot, look: this.#view.look, startedAt: systemClock(), delay });
  }

  /** For a label that the bar's thread can't afford to draw. */
  offer(label: Label): void {
    attempt(() => {
      if (!this.#job) this.#start(undefined);
      this.#job?.label?.set(
        JSON.stringify(label.postfix instanceof Map ? { ...label, postfix: postfixText(label) } : label),
      );
    });
  }

  /** The bar's own thread is free, and has drawn what there was. */
  beat(): void {
    this.#job?.label?.set("");
  }

  /** `action` runs when the other thread can no longer draw the bar. The next offer starts it again. */
  stop(action: () => void): void {
    const job = this.#job;
    this.#job = undefined;
    job?.lock.close();
    action();
    job?.stopSharing?.();
  }

  #start(timed: PaintJob["timed"]): void {
    const job: Job = { lock: new ThreadLock() };
    this.#job = job;
    const { onStderr } = this.#view.builtIn;
    const relayed = this.#view.spoolPathOf(this.#id);
    if (!relayed && !onStderr) return;
    processState.painter ??= startThread("painter");
    const target = relayed ? { path: relayed } : onStderr === "bar" ? this.#fileOnTerminal(job) : onStderr;
    if (!target) return;
    job.label = new SharedText();
    const message: PaintJob = { target, label: job.label.memory, lock: job.lock.cell, timed };
    // With a postfix that can't be cloned, the bar moves whenever its own thread is free.
    attempt(() => processState.painter?.postMessage(message));
  }

  #fileOnTerminal(job: Job): PaintJob["target"] | undefined {
    const sharing = shareTerminal({ create: true, capture: false });
    job.stopSharing = sharing?.stop;
    return sharing && { path: sharing.spool.writer.spoolPathOf(this.#id), terminal: sharing.spool.folder };
  }
}
