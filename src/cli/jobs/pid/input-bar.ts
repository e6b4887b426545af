import { InputWatch } from "../../../evidence/input/input-watch.js";
import { type InputProgress, InputRead } from "../../../evidence/input-read.js";
import { IN_BYTES } from "../../../format/quantities.js";
import type { FinalStatus, Snapshot } from "../../../progress/snapshot.js";
import { ProcessTree } from "../../../run/tree.js";
import { TreeWatch } from "../../../run/tree-watch.js";
import type { Bar } from "../../../runtime/bar.js";
import { createBar } from "../../../runtime/create-bar.js";
import { runningClock } from "../../../system/clock.js";
import type { StderrUi } from "../../process/stderr-ui.js";

/** How much of their input some processes have read. It shows once they are seen to move through 1 MiB or more. */
export class InputBar {
  readonly #bar: Bar;
  readonly #input = new InputRead();
  readonly #inputWatch = new InputWatch((progress, time) => this.#follow(progress, time));
  readonly #treeWatch: TreeWatch;
  #isShown = false;

  constructor(ui: StderrUi, pids: readonly number[]) {
    const unset = { barFormat: null, position: null, remember: null, postfix: "", initial: 0, miniters: 0 };
    const options = { ...ui.barOptions, ...unset, ...IN_BYTES, desc: "read" };
    this.#bar = createBar(options, { decorate: (snapshot) => this.#decorate(snapshot) });
    this.#treeWatch = new TreeWatch(
      new ProcessTree(pids),
      runningClock(),
      () => 0,
      (sample) => this.#inputWatch.offer(sample),
    );
  }

  bars(): Bar[] {
    return this.#isShown ? [this.#bar] : [];
  }

  close(status: FinalStatus): void {
    this.#treeWatch.close();
    this.#inputWatch.close();
    // The last frame states only what was measured.
    this.#bar.progress.guess = undefined;
    for (const bar of this.bars()) bar.close(status);
    this.#isShown = false;
  }

  remove(): void {
    this.#bar.view.look.leave = false;
    this.close("done");
  }

  #follow(progress: InputProgress, time: number): void {
    const last = this.#input.progress;
    this.#input.observe(time, progress);
    if (!this.#input.progress) return;
    const { n, size, isOpenEnded } = progress;
    this.#bar.progress.guess = isOpenEnded ? undefined : size;
    this.#bar.progress.noteReportedCount(n);
    this.#bar.updateTo(n);
    if (this.#isShown || !last || last.n === n) return;
    this.#isShown = true;
    this.#bar.open();
  }

  /** Nothing is known of the time that is left once the input is read. */
  #decorate(snapshot: Snapshot): Snapshot {
    if (snapshot.status !== "running" || !this.#input.isAllRead) return snapshot;
    return { ...snapshot, guess: undefined, remaining: null, rate: null, postfix: "all read, still working" };
  }
}
