import type { Look } from "../display/display.js";
import type { Snapshot } from "../progress/snapshot.js";
import { attempt } from "../system/attempt.js";
import { systemClock } from "../system/clock.js";
import { startThread } from "../system/thread.js";
import { ThreadLock } from "../system/thread-lock.js";
import { processState } from "./process-state.js";
import { SharedLabel } from "./shared-label.js";
import { shareTerminal } from "./terminal-sharing.js";
import type { View } from "./view.js";

/** A bar's file in a spool. `terminal` is set if that is a terminal's spool, which no reader polls. */
export interface SpoolFile {
  path: string;
  terminal?: string;
}

/** A timed bar, to be kept moving. */
export interface TimedWork {
  snapshot: Snapshot;
  look: Look;
  startedAt: number;
  /** When the bar's own thread last ticked. */
  heartbeat: Float64Array;
}

/** The memory of a `SharedLabel`. */
interface LabelWork {
  label: SharedArrayBuffer;
}

export interface PaintJob {
  work: TimedWork | LabelWork;
  target: "lines" | "json" | SpoolFile;
  lock: Int32Array;
}

/**
 * Has another thread draw a bar while the bar's own thread is blocked. Only stderr and spools can be reached. Both ways
 * to start it throw if there can be no such thread.
 */
export class BackgroundPainter {
  readonly #lock = new ThreadLock();
  #heartbeat: Float64Array | undefined;
  #stopSharing: (() => void) | undefined;

  /** For a timed bar, whose own thread calls `beat` while it is free. */
  keepMoving(view: View, snapshot: Snapshot): void {
    const startedAt = systemClock();
    this.#heartbeat = new Float64Array(new SharedArrayBuffer(8)).fill(startedAt);
    this.#start(snapshot.id, view, { snapshot, look: view.look, startedAt, heartbeat: this.#heartbeat });
  }

  beat(): void {
    this.#heartbeat?.fill(systemClock());
  }

  /** Returns where to put the bar's labels, or undefined if the bar is out of reach. */
  followLabels(view: View, id: string): SharedLabel | undefined {
    const label = new SharedLabel();
    return this.#start(id, view, { label: label.memory }) ? label : undefined;
  }

  /** `action` runs when the other thread can no longer draw the bar. */
  stop(action: () => void): void {
    this.#lock.close();
    action();
    this.#stopSharing?.();
  }

  #start(id: string, view: View, work: PaintJob["work"]): boolean {
    const { onStderr } = view.builtIn;
    const relayed = view.spoolPathOf(id);
    if (!relayed && (!onStderr || onStderr === "none")) return false;
    const thread = processState.once("painter", () => startThread("painter"));
    const target = relayed ? { path: relayed } : onStderr === "bar" ? this.#shareTerminal(id) : onStderr;
    if (!target || target === "none") return false;
    // With a postfix that can't be cloned, the bar moves whenever its own thread is free.
    attempt(() => thread.postMessage({ work, target, lock: this.#lock.cell } satisfies PaintJob));
    return true;
  }

  #shareTerminal(id: string): SpoolFile | undefined {
    const sharing = shareTerminal({ create: true, capture: false });
    this.#stopSharing = sharing?.stop;
    const path = sharing?.terminal.writer.spoolPathOf(id);
    return sharing && path ? { path, terminal: sharing.terminal.folder } : undefined;
  }
}
