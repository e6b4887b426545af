import type { Worker } from "node:worker_threads";
import type { FinalStatus, Snapshot } from "../../progress/snapshot.js";
import type { Reading } from "../../reading/job-reading.js";
import type { Bar } from "../../runtime/bar.js";
import { createBar } from "../../runtime/create-bar.js";
import { attempt } from "../../system/attempt.js";
import { startThread } from "../../system/thread.js";
import { after } from "../../system/timers.js";
import type { StderrUi } from "../process/stderr-ui.js";

const SMALLEST_INPUT = 2 ** 20;
/** A command that ends within this time needs no thread to look at it. */
const QUICK_COMMAND_MS = 20;
/** The last look may come this long before the end. */
const LAST_LOOK_SECONDS = 1.2;
const BYTES = { unit: "B", unitScale: true, unitDivisor: 1024 };

/** How much of their input some processes have read. It shows once they are seen to move through 1 MiB or more. */
export class ReadingBar {
  readonly #bar: Bar;
  readonly #isWanted: boolean;
  #state: "unseen" | "shown" | "over" = "unseen";
  #last: Reading | undefined;
  #movedAt = 0;
  #worker: Worker | undefined;

  constructor(ui: StderrUi, beneath?: Bar) {
    const { byteUnits, progressFile, report } = ui.barOptions;
    const unset = { barFormat: null, position: null, remember: null, postfix: "", initial: 0, miniters: 0 };
    const options = { ...ui.barOptions, ...unset, ...BYTES, byteUnits, desc: "read" };
    this.#bar = createBar(options, { decorate: (snapshot) => this.#decorate(snapshot) });
    this.#bar.view.look.parent = beneath?.id;
    this.#isWanted = process.platform === "linux" && Boolean(ui.displays.length > 0 || progressFile || report);
  }

  bars(): Bar[] {
    return this.#state === "shown" ? [this.#bar] : [];
  }

  watch(pids: readonly number[]): void {
    after(QUICK_COMMAND_MS, () => {
      if (this.#state === "over" || !this.#isWanted) return;
      this.#worker = attempt(() => startThread("reading", { workerData: pids }));
      this.#worker?.on("message", (reading: Reading) => this.#follow(reading)).unref();
    });
  }

  /** The job has bars of its own. */
  withdraw(): void {
    this.#bar.view.look.leave = false;
    this.close("cancelled");
  }

  close(status: FinalStatus): void {
    for (const bar of this.bars()) {
      const wasNearlyRead = (bar.snapshot().remaining ?? Infinity) < LAST_LOOK_SECONDS;
      if (status === "done" && wasNearlyRead) bar.updateTo(this.#last?.size ?? bar.n);
      bar.close(status);
    }
    this.#state = "over";
    this.#worker?.terminate();
    this.#worker = undefined;
  }

  #follow(reading: Reading): void {
    const { n, size, isOpenEnded } = reading;
    if (this.#state === "over" || (this.#state === "unseen" && size < SMALLEST_INPUT)) return;
    const hasMoved = this.#last !== undefined && n !== this.#last.n;
    this.#last = reading;
    if (hasMoved) this.#movedAt = this.#bar.progress.elapsed;
    this.#bar.progress.guess = isOpenEnded ? undefined : size;
    this.#bar.progress.takeReading(n);
    this.#bar.updateTo(n);
    if (this.#state === "shown" || !hasMoved) return;
    this.#state = "shown";
    this.#bar.open();
  }

  /** Nothing is known of the time that is left once the input is. */
  #decorate(snapshot: Snapshot): Snapshot {
    const { n, guess = Infinity, elapsed, status } = snapshot;
    if (status !== "running" || n < guess) return snapshot;
    const postfix = elapsed - this.#movedAt >= LAST_LOOK_SECONDS ? "all read, still working" : "";
    return { ...snapshot, remaining: null, rate: postfix ? null : snapshot.rate, postfix };
  }
}
