import { checkOption, checkValue, POSITIVE } from "../../options/check.js";
import type { Snapshot } from "../../progress/snapshot.js";
import { timed } from "../../progress/timed.js";
import { Tqdm } from "../bar/bar.js";
import type { TqdmOptions } from "../bar/options.js";
import { StandIn } from "./background-painter.js";
import { isThenable } from "./calls.js";
import { closing } from "./promises.js";

export interface TrackOptions extends TqdmOptions {
  /** How many seconds the work usually takes. Without it, only the elapsed time shows. */
  expected?: number;
}

/** Shows the time that silent work takes, even while it blocks the thread. Returns what the work returns. */
export function track<Result>(work: PromiseLike<Result>, options?: TrackOptions): Promise<Result>;
export function track<Result>(work: () => Result, options?: TrackOptions): Result;
export function track(work: PromiseLike<unknown> | (() => unknown), options?: TrackOptions): unknown {
  checkValue("the first argument", work, [
    "a promise or a function",
    (value) => isThenable(value) || typeof value === "function",
  ]);
  const bar = new TimedBar(options);
  bar.surviveBlocking();
  try {
    const result = isThenable(work) ? work : work();
    if (isThenable(result)) return closing(bar, result);
    bar.close();
    return result;
  } catch (error) {
    bar.close("failed");
    throw error;
  }
}

export class TimedBar extends Tqdm {
  #standIn: StandIn | undefined;

  constructor({ expected, ...options }: TrackOptions = {}) {
    checkOption("expected", expected, POSITIVE);
    const plain = options.desc ? "{desc}: {elapsed}{postfix}" : "{elapsed}{postfix}";
    const barFormat = options.barFormat ?? (expected ? "{l_bar}{bar}| [{elapsed}<{remaining}{postfix}]" : plain);
    super({ ...options, barFormat, total: expected ?? null, unit: "s" });
  }

  surviveBlocking(): void {
    this.#standIn = StandIn.for(this.view, this.snapshot());
  }

  override snapshot(): Snapshot {
    return timed(super.snapshot());
  }

  override tick(): void {
    this.#standIn?.beat();
    if (this.total) this.changed();
    super.tick();
  }

  override close(status?: Parameters<Tqdm["close"]>[0]): void {
    this.#standIn?.dismiss();
    super.close(status);
  }
}
