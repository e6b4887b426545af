import { Tqdm } from "../api/bar/bar.js";
import type { TqdmOptions } from "../api/bar/options.js";
import { startTicking } from "../api/bar/ticker.js";
import type { Display } from "../display/display.js";
import { warnOnce } from "../display/standard-output.js";
import { Count } from "../progress/count.js";
import type { FinalStatus, Snapshot } from "../progress/snapshot.js";
import { MAX_BARS } from "./limits.js";
import { Mirror } from "./mirror.js";

type Share = Pick<Snapshot, "n" | "total" | "status">;
type Units = Pick<Snapshot, "unit" | "unitScale" | "unitDivisor">;

/** The bar for the sum of other bars, which it shows beneath itself. Each record costs a map entry until the next tick. */
export class Collector extends Tqdm implements Display {
  readonly #mirror: Mirror;
  readonly #givenTotal: number | null;
  readonly #interval: number;
  readonly #running = new Map<string, Snapshot>();
  readonly #changed = new Set<string>();
  /** The latest to finish stay known by their id, since a retry or a repeated line must replace their share. */
  readonly #finished = new Map<string, Share>();
  readonly #folded = { n: new Count(), total: 0, withoutTotal: 0, failures: 0 };
  #units: Units | "mixed" | undefined;
  #shownAt = -Infinity;

  constructor(options: TqdmOptions) {
    super({ ...options, desc: options.desc ?? "total" });
    this.#mirror = new Mirror(options);
    this.#givenTotal = options.total ?? null;
    this.#interval = options.mininterval ?? 0;
    if (options.unit) this.#units = "mixed";
    startTicking(this);
  }

  show(snapshot: Snapshot): void {
    const { id, status, unit, unitScale, unitDivisor } = snapshot;
    if (snapshot.isSum || !this.isOpen) return;
    this.#units ??= { unit, unitScale, unitDivisor };
    if (this.#units !== "mixed" && this.#units.unit !== unit) this.#units = "mixed";
    const before = this.#finished.get(id);
    if (before) {
      const isStale =
        status === "running"
          ? before.status === "done" && snapshot.n <= before.n
          : status === before.status && snapshot.n === before.n;
      if (isStale && snapshot.total === before.total) return;
      this.#finished.delete(id);
      this.#account(before, -1);
    }
    if (status !== "running") return this.#fold(snapshot);
    if (this.#running.size >= MAX_BARS && !this.#running.has(id)) {
      return warnOnce("over 10,000 bars are open at once; the others join the sum when they finish");
    }
    this.#running.set(id, snapshot);
    this.#changed.add(id);
  }

  override tick(): void {
    this.#addUp();
    super.tick();
    if (this.elapsed - this.#shownAt < this.#interval) return;
    this.#shownAt = this.elapsed;
    for (const id of this.#changed) this.#mirror.show(this.#running.get(id) as Snapshot);
    this.#changed.clear();
  }

  override snapshot(): Snapshot {
    return { ...super.snapshot(), ...(this.#units === "mixed" ? {} : this.#units), isSum: true };
  }

  /** Bars that never sent a last record were cut off. */
  override close(status: FinalStatus = "done"): void {
    if (!this.isOpen) return;
    const wasCutOff = this.#running.size > 0;
    for (const snapshot of this.#running.values()) this.#fold({ ...snapshot, status: "cancelled" });
    this.#addUp();
    super.close(status !== "done" ? status : this.#folded.failures ? "failed" : wasCutOff ? "cancelled" : "done");
  }

  #fold(snapshot: Snapshot): void {
    const { id, n, total, status } = snapshot;
    this.#running.delete(id);
    this.#changed.delete(id);
    if (this.#finished.size >= 2 * MAX_BARS)
      for (const old of [...this.#finished.keys()].slice(0, MAX_BARS)) this.#finished.delete(old);
    this.#finished.set(id, { n, total, status });
    this.#account(snapshot, 1);
    this.#mirror.show(snapshot);
  }

  #account({ n, total, status }: Share, sign: 1 | -1): void {
    const folded = this.#folded;
    folded.n.add(sign * n);
    // A finished counter had no total, but now its size is known.
    if (total === null && status !== "done") folded.withoutTotal += sign;
    else folded.total += sign * (total ?? n);
    if (status === "failed") folded.failures += sign;
  }

  #addUp(): void {
    const n = new Count();
    if (Number.isFinite(this.#folded.n.value)) n.set(this.#folded.n.value);
    let total = this.#folded.withoutTotal ? null : this.#folded.total;
    for (const snapshot of this.#running.values()) {
      n.add(snapshot.n);
      total = total === null || snapshot.total === null ? null : total + snapshot.total;
    }
    total = this.#givenTotal ?? (total || null);
    if (total !== this.total) this.total = total;
    if (n.value !== this.n && Number.isFinite(n.value)) this.updateTo(n.value);
  }
}
