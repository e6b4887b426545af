import type { Progress } from "../progress/progress.js";
import { type Share, Sum } from "../progress/sum.js";

/** The bars that add their counts and totals to one parent. The parent looks at them, so their updates cost no more. */
export class ChildBars {
  readonly open = new Set<Share>();
  readonly #parent: Progress;
  readonly #sum = new Sum();
  /** How much of the children's count the parent has. */
  #counted = 0;
  /** The part of the parent's total that isn't the children's. */
  #ownTotal: number;

  constructor(parent: Progress) {
    this.#parent = parent;
    this.#ownTotal = parent.total ?? 0;
  }

  add(child: Share): void {
    this.open.add(child);
    this.#parent.skip(child.n);
    this.#counted += child.n;
  }

  remove(child: Share): void {
    this.open.delete(child);
    // A counter that has finished had no total, but now its size is known.
    this.#sum.settle({ n: child.n, total: child.total ?? child.n });
  }

  /** The parent's count has been reset, and starts from what the open children have done. */
  restart(): void {
    for (const child of this.open) this.#parent.skip(child.n);
  }

  /** The program has set the parent's total, which is to include the open children's. */
  setTotal(total: number | null): void {
    const ofChildren = this.#sum.with(total === null ? [] : this.open).total;
    this.#ownTotal = (total ?? 0) - ofChildren;
  }

  /** Brings the parent's count and total up to date. Its total is unknown while any child's is. */
  collect(): void {
    const { n, total, isWhole } = this.#sum.with(this.open);
    this.#parent.count.add(n - this.#counted);
    this.#counted = n;
    this.#parent.total = isWhole ? this.#ownTotal + total : null;
  }
}
