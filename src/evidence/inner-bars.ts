import type { Snapshot } from "../progress/snapshot.js";
import type { Evidence } from "./fuse.js";

/** A job that opens another bar after this many have ended is a loop, whose end can't be seen. */
const BARS_OF_A_LOOP = 2;

export type InnerBar = Pick<Snapshot, "id" | "n" | "total" | "remaining">;

/** What the bars of a command's descendants say of the whole command. */
export class InnerBars {
  /** The total of the first bar, for as long as that is open. */
  firstTotal: number | undefined;
  /** The open bars, and whether each may stand for the rest of the job. */
  #open = new Map<string, boolean>();
  #firstId: string | undefined;
  #ended = 0;

  /** The job lasts as long as its slowest bar. */
  observe(time: number, bars: readonly InnerBar[]): Evidence | undefined {
    const last = this.#open;
    const ids = new Set(bars.map(({ id }) => id));
    this.#ended += [...last.keys()].filter((id) => !ids.has(id)).length;
    this.#open = new Map(bars.map(({ id }) => [id, last.get(id) ?? this.#ended < BARS_OF_A_LOOP]));
    this.#firstId ??= bars[0]?.id;
    this.firstTotal = bars.find(({ id }) => id === this.#firstId)?.total ?? undefined;
    const times = bars.flatMap(({ id, n, total, remaining }) =>
      this.#open.get(id) && total && n < total && remaining !== null ? remaining : [],
    );
    if (times.length === 0) return undefined;
    const remaining = Math.max(...times);
    return { basis: "inner bar", fraction: time / (time + remaining), remaining };
  }
}
