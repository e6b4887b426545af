import { entryFileOf } from "../../../job-list/read.js";
import type { FinalStatus } from "../../../progress/snapshot.js";
import type { Bar } from "../../../runtime/bar.js";
import { attempt } from "../../../system/attempt.js";
import { openFiles, startTimeOf } from "../../../system/open-files.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import { isTqdm } from "./by-name.js";
import { MirroredBars } from "./mirrored-bars.js";
import { ProcessBars } from "./process-bars.js";

/** The list of jobs is searched on the first poll, and then on every tenth. */
const POLLS_PER_LIST_SEARCH = 10;
/** A tqdm gets this long to enter the list of jobs, before its files are shown instead. */
const POLLS_FOR_ENTRY = 30;

/** One process under --pid. It has a bar for each open file, unless it turns out to be a tqdm with bars of its own. */
export class WatchedProcess {
  readonly #startTime: string | undefined;
  readonly #isTqdm: boolean;
  readonly #fileBars: ProcessBars;
  #mirror: MirroredBars | undefined;
  #polls = 0;

  constructor(
    private readonly pid: number,
    private readonly ui: StderrUi,
  ) {
    this.#startTime = startTimeOf(pid);
    this.#isTqdm = isTqdm(pid);
    this.#fileBars = new ProcessBars(ui.barOptions);
  }

  get isRunning(): boolean {
    return startTimeOf(this.pid) === this.#startTime;
  }

  get isMirrored(): boolean {
    return this.#mirror !== undefined;
  }

  get bars(): Bar[] {
    return this.#fileBars.all;
  }

  /** `total` is that of the files that it writes. */
  follow(total: number | null): void {
    const isDue = this.#polls++ % POLLS_PER_LIST_SEARCH === 0 || (this.#isTqdm && this.#polls <= POLLS_FOR_ENTRY);
    const file = isDue && !this.#mirror ? entryFileOf(this.pid) : undefined;
    if (file) {
      this.#fileBars.removeAll();
      this.#mirror = new MirroredBars(file, this.ui);
    }
    if (this.#mirror) this.#mirror.follow();
    else if (!this.#isTqdm || this.#polls > POLLS_FOR_ENTRY)
      this.#fileBars.follow(attempt(() => openFiles(this.pid)) ?? new Map(), total);
  }

  close(status: FinalStatus): void {
    for (const bar of this.bars) bar.close(status);
    this.#mirror?.close(status);
  }
}
