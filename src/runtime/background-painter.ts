import type { Frame } from "../display/display.js";
import { postfixText } from "../format/postfix.js";
import type { Snapshot } from "../progress/snapshot.js";
import { attempt } from "../system/attempt.js";
import { systemClock } from "../system/clock.js";
import { SharedText } from "../system/shared-text.js";
import { startThread } from "../system/thread.js";
import { ThreadLock } from "../system/thread-lock.js";
import type { Bar } from "./bar.js";
import { processState } from "./process-state.js";
import { shareTerminal } from "./terminal-sharing.js";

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

/** Has another thread draw the labels that the bar's own thread can't afford to, if that thread then blocks. */
export function paintLabelsInBackground(bar: Bar): void {
  const painter = new BackgroundPainter(bar);
  bar.attach({
    onUndrawnLabel: () => painter.offer({ n: bar.n, ...bar.label, fields: bar.options.fields }),
    onShow: () => painter.beat(),
    beforeRemoval: () => painter.stop(),
    afterRemoval: () => painter.leave(),
  });
}

/** Has another thread move an open, timed bar while its own thread is blocked. Throws if there can be no such thread. */
export function paintTimeInBackground(bar: Bar): void {
  const painter = new BackgroundPainter(bar);
  const beat = (): void => painter.beat();
  bar.attach({ onTick: beat, onShow: beat, beforeRemoval: () => painter.stop(), afterRemoval: () => painter.leave() });
  const { look } = bar.view;
  painter.start({ snapshot: bar.snapshot(), look, startedAt: systemClock(), delay: bar.options.delay ?? 0 });
}

/** One bar's job in the painter's thread. Only stderr and spools can be reached from there. */
class BackgroundPainter {
  readonly #bar: Bar;
  #job: Job | undefined;

  constructor(bar: Bar) {
    this.#bar = bar;
  }

  offer(label: Label): void {
    attempt(() => {
      if (!this.#job) this.start(undefined);
      this.#job?.label?.set(
        JSON.stringify(label.postfix instanceof Map ? { ...label, postfix: postfixText(label) } : label),
      );
    });
  }

  /** The bar's own thread is free, and has drawn what there was. */
  beat(): void {
    this.#job?.label?.set("");
  }

  /** After this, the other thread can no longer draw the bar. */
  stop(): void {
    this.#job?.lock.close();
  }

  /** Follows `stop`. The next offer starts a new job. */
  leave(): void {
    const job = this.#job;
    this.#job = undefined;
    job?.stopSharing?.();
  }

  start(timed: PaintJob["timed"]): void {
    const { id, view } = this.#bar;
    const job: Job = { lock: new ThreadLock() };
    this.#job = job;
    const { onStderr } = view.builtIn;
    const relayed = view.spoolPathOf(id);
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
    return sharing && { path: sharing.spool.writer.spoolPathOf(this.#bar.id), terminal: sharing.spool.folder };
  }
}
