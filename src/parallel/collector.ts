import { Tqdm } from "../api/bar.js";
import type { TqdmOptions } from "../api/options.js";
import { startTicking } from "../api/ticker.js";
import type { Display } from "../display/display.js";
import { warnOnce } from "../display/standard-output.js";
import { Count } from "../progress/count.js";
import type { Snapshot, Status } from "../progress/snapshot.js";
import { MAX_BARS } from "./limits.js";
import { Mirror } from "./mirror.js";

type Units = Pick<Snapshot, "unit" | "unitScale" | "unitDivisor">;

/** The bar for the sum of other bars, which it shows beneath itself. Each record costs a map entry until the next tick. */
export class Collector extends Tqdm implements Display {
  readonly #mirror: Mirror;
  readonly #givenTotal: number | null;
  readonly #interval: number;
  readonly #running = new Map<string, Snapshot>();
  readonly #changed = new Set<string>();
  /** The latest to finish, so that a last record that arrives twice counts once. */
  readonly #finished = new Set<string>();
  readonly #folded = { n: new Count(), total: 0 as number | null };
  #units: Units | "mixed" | undefined;
  #hasFailure = false;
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
  override close(status: Exclude<Status, "running"> = "done"): void {
    if (!this.isOpen) return;
    const wasCutOff = this.#running.size > 0;
    for (const snapshot of this.#running.values()) this.#fold({ ...snapshot, status: "cancelled" });
    this.#addUp();
    super.close(status !== "done" ? status : this.#hasFailure ? "failed" : wasCutOff ? "cancelled" : "done");
  }

  #fold(snapshot: Snapshot): void {
    const { id, n, total, status } = snapshot;
    if (!this.#running.delete(id) && this.#finished.has(id)) return;
    this.#changed.delete(id);
    if (this.#finished.size >= 2 * MAX_BARS)
      for (const old of [...this.#finished].slice(0, MAX_BARS)) this.#finished.delete(old);
    this.#finished.add(id);
    this.#hasFailure ||= status === "failed";
    const folded = this.#folded;
    folded.n.add(n);
    // A finished counter had no total, but now its size is known.
    if (folded.total !== null) folded.total = total === null && status !== "done" ? null : folded.total + (total ?? n);
    this.#mirror.show(snapshot);
  }

  #addUp(): void {
    const n = new Count();
    n.set(Math.min(Math.max(this.#folded.n.value || 0, -Number.MAX_VALUE), Number.MAX_VALUE));
    let { total } = this.#folded;
    for (const snapshot of this.#running.values()) {
      n.add(snapshot.n);
      total = total === null || snapshot.total === null ? null : total + snapshot.total;
    }
    total = this.#givenTotal ?? (total || null);
    if (total !== this.total) this.total = total;
    if (n.value !== this.n && Number.isFinite(n.value)) this.updateTo(n.value);
  }
}
