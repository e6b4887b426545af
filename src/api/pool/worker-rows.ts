// Shows the bars of a pool's tasks. A task that blocks its worker sends no frames, so its clock is kept running here.
import type { Display, Frame, Look } from "../../display/display.js";
import type { FinalStatus, Snapshot } from "../../progress/snapshot.js";
import { Receiver } from "../../remote/relay.js";
import { processState } from "../../runtime/process-state.js";
import { systemClock } from "../../system/clock.js";
import { randomName } from "../../system/random-name.js";

/** A worker that isn't blocked sends a frame twice a second. */
const SILENT_SECONDS = 1;

export class WorkerRows {
  readonly #display: Display;
  readonly #receiver: Receiver | undefined;
  readonly #open = new Map<string, Frame & { receivedAt: number }>();

  constructor(display: Display) {
    this.#display = display;
    this.#receiver = Receiver.open(`pool${randomName()}`, { show: (snapshot, look) => this.#receive(snapshot, look) });
    processState.ticker.add(this);
  }

  /** Where the workers are to write their frames. undefined if there is no safe place for that. */
  get folder(): string | undefined {
    return this.#receiver?.folder;
  }

  poll(): void {
    this.#receiver?.poll();
    for (const { snapshot, look, receivedAt } of this.#open.values()) {
      const silence = systemClock() - receivedAt;
      if (silence >= SILENT_SECONDS) this.#display.show(afterSilence(snapshot, silence), look);
    }
  }

  /** Takes a thread's row away. The death of a process is noticed without this. */
  threadEnded(threadId: number): void {
    this.#receiver?.threadEnded(threadId);
  }

  /** Bars that are still open get `status`. */
  close(status?: FinalStatus): void {
    processState.ticker.remove(this);
    this.#receiver?.close(status);
  }

  #receive(snapshot: Snapshot, look: Look): void {
    if (snapshot.status === "running") this.#open.set(snapshot.id, { snapshot, look, receivedAt: systemClock() });
    else this.#open.delete(snapshot.id);
    this.#display.show(snapshot, look);
  }
}

/** Once the silence has lasted for two of the task's usual steps, its rate and time remaining are no longer known. */
function afterSilence(snapshot: Snapshot, silence: number): Snapshot {
  const isOverdue = silence * (snapshot.rate ?? Infinity) > 2;
  return { ...snapshot, elapsed: snapshot.elapsed + silence, ...(isOverdue && { rate: null, remaining: null }) };
}
