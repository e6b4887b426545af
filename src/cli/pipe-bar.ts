import { Tqdm } from "../api/bar.js";
import type { TqdmOptions } from "../api/options.js";
import type { Tally } from "../pipe/tally.js";
import type { Snapshot, Status } from "../progress/snapshot.js";

/** A bar that follows a copy's tally, whichever thread writes it. */
export class PipeBar extends Tqdm {
  readonly #tally: Tally;
  #exact: string | undefined;

  constructor(options: TqdmOptions, tally: Tally) {
    super(options);
    this.#tally = tally;
  }

  follow(): void {
    const { n, exact } = this.#tally.read();
    if (n === this.n && exact === this.#exact) return;
    this.#exact = exact;
    this.updateTo(n);
  }

  override tick(): void {
    this.follow();
    super.tick();
  }

  override snapshot(): Snapshot {
    return { ...super.snapshot(), exact: this.#exact };
  }

  override close(status?: Exclude<Status, "running">): void {
    this.follow();
    super.close(status);
  }
}
