import type { Progress } from "../progress/progress.js";

interface Child {
  readonly n: number;
  readonly total: number | null;
}

/** The bars that add their counts and totals to one parent. The parent looks at them, so their updates cost no more. */
export class ChildBars {
  readonly #parent: Progress;
  /** Each open child, and how much of its count the parent has. */
  readonly #open = new Map<Child, number>();
  /** The parent's own total, and those of its finished children. */
  #settledTotal: number;

  constructor(parent: Progress) {
    this.#parent = parent;
    this.#settledTotal = parent.total ?? 0;
  }

  add(child: Child): void {
    this.#open.set(child, child.n);
    this.#parent.skip(child.n);
  }

  remove(child: Child): void {
    this.#parent.count.add(child.n - (this.#open.get(child) ?? 0));
    this.#open.delete(child);
    // A counter that has finished had no total, but now its size is known.
    this.#settledTotal += child.total ?? child.n;
  }

  /** The parent's count has been reset, and starts from what the open children have done. */
  restart(): void {
    for (const seen of this.#open.values()) this.#parent.skip(seen);
  }

  /** The program has set the parent's total, which is to include the open children's. */
  setTotal(total: number | null): void {
    this.#settledTotal =
      total === null ? 0 : [...this.#open.keys()].reduce((rest, child) => rest - (child.total ?? 0), total);
  }

  /** Brings the parent's count and total up to date. Its total is unknown while any child's is. */
  collect(): void {
    let total: number | null = this.#settledTotal;
    for (const [child, seen] of this.#open) {
      const { n, total: own } = child;
      this.#parent.count.add(n - seen);
      this.#open.set(child, n);
      total = total === null || own === null ? null : total + own;
    }
    this.#parent.total = total;
  }
}
