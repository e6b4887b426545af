import type { Look } from "../display/display.js";
import type { Progress } from "../progress/progress.js";
import type { Status } from "../progress/snapshot.js";
import { type Share, Sum } from "../progress/sum.js";

interface Child extends Share {
  readonly label: { desc: string };
  readonly progress: { status: Status };
  readonly id: string;
  readonly view: { look: Look };
}

interface Attempt extends Share {
  hasFailed: boolean;
  /** Where it stands on the screen. */
  row: Pick<Look, "rank" | "replaces">;
}

/** The bars that add their counts and totals to one parent. The parent polls them, so that their updates cost nothing extra. */
export class ChildBars {
  hasWeights = false;
  /** How many have failed and were not replaced. */
  failures = 0;
  readonly #open = new Map<Child, Share>();
  /** The shares of those that ended short, by their labels. A new child with that label is another attempt. */
  readonly #attempts = new Map<string, Attempt[]>();
  readonly #parent: Progress;
  readonly #hasFixedTotal: boolean;
  readonly #sum = new Sum();
  /** How much of the children's count the parent has. */
  #counted = 0;
  /** The part of the parent's total that isn't the children's. */
  #ownTotal: number;

  constructor(parent: Progress, hasFixedTotal: boolean) {
    this.#hasFixedTotal = hasFixedTotal;
    this.#parent = parent;
    this.#ownTotal = parent.total ?? 0;
  }

  /** How many are open. */
  get size(): number {
    return this.#open.size;
  }

  add(child: Child, weight: number | undefined): void {
    const earlier = this.#attempts.get(child.label.desc)?.pop();
    if (earlier) this.#sum.settle(earlier, -1);
    if (earlier?.hasFailed) this.failures--;
    Object.assign(child.view.look, earlier?.row);
    const share = weight === undefined ? child : this.#weighted(child, weight);
    this.#open.set(child, share);
    const jump = share.n - (earlier?.n ?? 0);
    this.#parent.skip(jump);
    this.#counted += jump;
  }

  remove(child: Child): void {
    const { n, total } = this.#open.get(child) ?? child;
    this.#open.delete(child);
    // A counter that has finished had no total, but now its size is known.
    const share = { n, total: total ?? n, hasFailed: child.progress.status === "failed" };
    if (share.hasFailed) this.failures++;
    this.#sum.settle(share);
    if (child.progress.status === "done" || !child.label.desc) return;
    const attempts = this.#attempts.get(child.label.desc) ?? [];
    attempts.push({ ...share, row: { rank: child.view.look.rank, replaces: child.id } });
    this.#attempts.set(child.label.desc, attempts);
  }

  /** The parent's count has been reset, and starts from what the open children have done. */
  restart(): void {
    this.#attempts.clear();
    this.failures = 0;
    for (const { n } of this.#open.values()) this.#parent.skip(n);
  }

  /** The program has set the parent's total, which is to include the open children's. */
  setTotal(total: number | null): void {
    const ofChildren = this.#sum.with(total === null ? [] : this.#open.values()).total;
    this.#ownTotal = (total ?? 0) - ofChildren;
  }

  /** Brings the parent's count and total up to date. Its total is unknown while any child's is. */
  collect(): void {
    const { n, total, isWhole } = this.#sum.with(this.#open.values());
    this.#parent.count.add(n - this.#counted);
    this.#counted = n;
    if (!this.#hasFixedTotal) this.#parent.total = isWhole ? this.#ownTotal + total : null;
  }

  /** A weight is a part of the parent's own total. Only a parent without one adds the weights up. */
  #weighted(child: Child, weight: number): Share {
    this.hasWeights = true;
    return {
      total: this.#ownTotal > 0 ? 0 : weight,
      get n(): number {
        if (child.progress.status === "done") return weight;
        const { n, total } = child;
        return total ? weight * Math.min(1, Math.max(0, n / total)) : 0;
      },
    };
  }
}
