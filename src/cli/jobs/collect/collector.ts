import type { Frame } from "../../../display/display.js";
import type { TqdmOptions } from "../../../options/library-options.js";
import { Count } from "../../../progress/count.js";
import type { FinalStatus, Snapshot } from "../../../progress/snapshot.js";
import { MAX_BARS, RemoteBars } from "../../../remote/remote-bars.js";
import { Bar } from "../../../runtime/bar.js";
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
  readonly #finishedSum = { n: new Count(), total: 0, withoutTotal: 0, failures: 0 };
  #units: Units | "mixed" | undefined;
  #shownAt = -Infinity;

  constructor(options: TqdmOptions) {
    this.#view = new View(options);
    this.#givenTotal = options.total ?? null;
    this.#interval = options.mininterval ?? 0;
    if (options.unit) this.#units = "mixed";
    const decorate = (plain: Snapshot): Snapshot => ({
      ...plain,
      ...(this.#units === "mixed" ? {} : this.#units),
      isSum: true,
    });
    this.sum = new Bar({ ...options, desc: options.desc ?? "total" }, { decorate, onTick: () => this.#tick() }).open();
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
    this.sum.close(
      status !== "done" ? status : this.#finishedSum.failures ? "failed" : wasCutOff ? "cancelled" : "done",
    );
  }

  #addUp(): void {
    const finished = this.#finishedSum;
    const n = new Count();
    if (Number.isFinite(finished.n.value)) n.set(finished.n.value);
    let total = finished.withoutTotal ? null : finished.total;
    for (const { snapshot } of this.bars.open.values()) {
      n.add(snapshot.n);
      total = total === null || snapshot.total === null ? null : total + snapshot.total;
    }
    total = this.#givenTotal ?? (total || null);
    if (total !== this.sum.total) this.sum.total = total;
    if (n.value !== this.sum.n && Number.isFinite(n.value)) this.sum.updateTo(n.value);
  }

  #tick(): void {
    this.#addUp();
    if (this.sum.elapsed - this.#shownAt < this.#interval) return;
    this.#shownAt = this.sum.elapsed;
    for (const id of this.#changed) this.#view.mirror((this.bars.open.get(id) as CollectedBar).snapshot);
    this.#changed.clear();
  }

  #onChange({ snapshot }: CollectedBar): void {
    const { id, n, total, status, desc } = snapshot;
    if (status === "running") return void this.#changed.add(id);
    this.#changed.delete(id);
    if (this.finished.size >= 2 * MAX_BARS)
      for (const old of [...this.finished.keys()].slice(0, MAX_BARS)) this.finished.delete(old);
    this.finished.set(id, { n, total, status, desc });
    this.#account(snapshot, 1);
    this.#view.mirror(snapshot);
  }

  #account({ n, total, status }: Share, sign: 1 | -1): void {
    const sum = this.#finishedSum;
    sum.n.add(sign * n);
    // A finished counter had no total, but now its size is known.
    if (total === null && status !== "done") sum.withoutTotal += sign;
    else sum.total += sign * (total ?? n);
    if (status === "failed") sum.failures += sign;
  }
}
