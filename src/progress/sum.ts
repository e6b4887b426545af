import { Count } from "./count.js";

/** What one bar adds to a sum. */
export interface Share {
  readonly n: number;
  readonly total: number | null;
}

/** Adds up bars. Those that have ended are added once, so the cost depends only on those that are open. */
export class Sum {
  readonly #n = new Count();
  #total = 0;
  #withoutTotal = 0;

  /** For a bar that has ended. A `sign` of -1 takes its share back. */
  settle({ n, total }: Share, sign: 1 | -1 = 1): void {
    this.#n.add(sign * n);
    if (total === null) this.#withoutTotal += sign;
    else this.#total += sign * total;
  }

  /** `total` is the sum of the totals that are known, and `isWhole` says whether all are. */
  with(open: Iterable<Share>): { n: number; total: number; isWhole: boolean } {
    const n = new Count();
    if (Number.isFinite(this.#n.value)) n.set(this.#n.value);
    let total = this.#total;
    let isWhole = this.#withoutTotal === 0;
    for (const share of open) {
      n.add(share.n);
      total += share.total ?? 0;
      isWhole &&= share.total !== null;
    }
    return { n: n.value, total, isWhole };
  }
}
