import type { Worker } from "node:worker_threads";
import type { SurfaceName } from "../../display/choose.js";
import type { Look } from "../../display/display.js";
import { RowLease } from "../../display/row-lease.js";
import type { Snapshot } from "../../progress/snapshot.js";
import { systemClock } from "../../system/clock.js";
import { startThread } from "../../system/thread.js";
import type { View } from "../bar/view.js";

export interface Assignment {
  display: SurfaceName;
  snapshot: Snapshot;
  look: Look;
  startedAt: number;
  lease: Int32Array;
  /** When the bar's own thread last ticked. */
  heartbeat: Float64Array;
}

let worker: Worker | undefined;

/** Has another thread draw a timed bar for as long as the bar's own thread is blocked. */
export class StandIn {
  readonly #lease = new RowLease();
  readonly #heartbeat = new Float64Array(new SharedArrayBuffer(8));

  /** Only stderr can be reached from another thread. */
  static for(view: View, snapshot: Snapshot): StandIn | undefined {
    const { stderrSurface, look } = view;
    if (!stderrSurface) return undefined;
    const standIn = new StandIn();
    standIn.beat();
    try {
      worker ??= startThread("painter-worker.js");
      const [lease, heartbeat] = [standIn.#lease.cell, standIn.#heartbeat];
      worker.postMessage({
        display: stderrSurface.name,
        snapshot,
        look,
        startedAt: systemClock(),
        lease,
        heartbeat,
      } satisfies Assignment);
    } catch {
      // No thread, or a postfix that can't be cloned: the bar moves whenever its own thread is free.
      return undefined;
    }
    stderrSurface.surface.lend(snapshot.id, standIn.#lease);
    return standIn;
  }

  beat(): void {
    this.#heartbeat[0] = systemClock();
  }

  dismiss(): void {
    this.#lease.end();
  }
}
