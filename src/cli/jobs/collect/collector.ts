import type { Frame } from "../../../display/display.js";
import type { TqdmOptions } from "../../../options/library-options.js";
import type { FinalStatus, Snapshot } from "../../../progress/snapshot.js";
import { Sum } from "../../../progress/sum.js";
import { MAX_BARS, RemoteBars } from "../../../remote/remote-bars.js";
import type { Attachment } from "../../../runtime/attachment.js";
import type { Bar } from "../../../runtime/bar.js";
import { createBar } from "../../../runtime/create-bar.js";
import { processState } from "../../../runtime/process-state.js";
import { View } from "../../../runtime/view.js";

type Share = Pick<Snapshot, "n" | "total" | "status" | "desc">;
type Units = Pick<Snapshot, "unit" | "unitScale" | "unitDivisor" | "byteUnits">;

interface CollectedBar extends Frame {
  /** Set for a bar that is counted in this process, from the matches of a pattern. */
  local?: Bar;
}

/** The bar for the sum of other bars, which it shows beneath itself. Each record costs a map entry until the next tick. */
export class Collector {
  readonly sum: Bar;
  readonly bars = new RemoteBars<CollectedBar>((entry) => this.#onChange(entry));
  /** The latest to finish stay known by their id, since a retry or a repeated line must replace their share. */
  readonly finished = new Map<string, Share>();
  readonly #view: View;
  readonly #givenTotal: number | null;
  readonly #interval: number;
  readonly #changed = new Set<string>();
  readonly #shares = new Sum();
  #failures = 0;
  #units: Units | "mixed" | undefined;
  #shownAt = -Infinity;

  constructor(options: TqdmOptions, attachments: readonly Attachment[]) {
    this.#view = new View(options);
    this.#givenTotal = options.total ?? null;
    this.#interval = options.mininterval ?? 0;
    if (options.unit) this.#units = "mixed";
    const decorate = (plain: Snapshot): Snapshot => ({
      ...plain,
      ...(this.#units === "mixed" ? {} : this.#units),
      isSum: true,
    });
    this.sum = createBar({ ...options, desc: options.desc ?? "total" }, { decorate, onTick: () => this.#tick() });
    for (const attachment of attachments) this.sum.attach(attachment);
    this.sum.open();
  }

  put(entry: CollectedBar): void {
    const { id, n, total, status, isSum, unit, unitScale, unitDivisor, byteUnits } = entry.snapshot;
    if (isSum || !this.sum.isOpen) return;
    this.#units ??= { unit, unitScale, unitDivisor, byteUnits };
    if (this.#units !== "mixed" && this.#units.unit !== unit) this.#units = "mixed";
    const before = this.finished.get(id);
    if (before) {
      const isStale =
        status === "running" ? before.status === "done" && n <= before.n : status === before.status && n === before.n;
      if (isStale && total === before.total) return;
      this.finished.delete(id);
      this.#account(before, -1);
    }
    if (!this.bars.put(id, entry))
      processState.warnOnce("over 10,000 bars are open at once; the others join the sum when they finish");
  }

  /** A pattern's bars end with the input. Others that never sent a last record were cut off. */
  close(status: FinalStatus): void {
    if (!this.sum.isOpen) return;
    for (const { local } of this.bars.open.values()) local?.close(status);
    const wasCutOff = this.bars.open.size > 0;
    this.bars.endAll("cancelled");
    this.#addUp();
    this.sum.close(status !== "done" ? status : this.#failures ? "failed" : wasCutOff ? "cancelled" : "done");
  }

  #addUp(): void {
    const sum = this.#shares.with(Array.from(this.bars.open.values(), ({ snapshot }) => snapshot));
    const total = this.#givenTotal ?? (sum.isWhole && sum.total ? sum.total : null);
    if (total !== this.sum.total) this.sum.total = total;
    if (sum.n !== this.sum.n && Number.isFinite(sum.n)) this.sum.updateTo(sum.n);
  }

  #tick(): void {
    this.#addUp();
    if (this.sum.progress.elapsed - this.#shownAt < this.#interval) return;
    this.#shownAt = this.sum.progress.elapsed;
    for (const id of this.#changed) this.#view.mirror((this.bars.open.get(id) as CollectedBar).snapshot);
    this.#changed.clear();
  }

  #onChange({ snapshot }: CollectedBar): void {
    if (snapshot.status === "running") this.#changed.add(snapshot.id);
    else this.#onEnd(snapshot);
  }

  #onEnd(snapshot: Snapshot): void {
    const { id, n, total, status, desc } = snapshot;
    this.#changed.delete(id);
    if (this.finished.size >= 2 * MAX_BARS)
      for (const old of [...this.finished.keys()].slice(0, MAX_BARS)) this.finished.delete(old);
    this.finished.set(id, { n, total, status, desc });
    this.#account(snapshot, 1);
    this.#view.mirror(snapshot);
  }

  #account({ n, total, status }: Share, sign: 1 | -1): void {
    // A counter that is done had no total, but now its size is known.
    this.#shares.settle({ n, total: total ?? (status === "done" ? n : null) }, sign);
    if (status === "failed") this.#failures += sign;
  }
}
