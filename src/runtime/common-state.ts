import type { Warn } from "../display/display.js";
import { randomName } from "../system/random-name.js";
import { LabelBudget } from "./label-budget.js";
import { Ticker, type TickerHost } from "./ticker.js";

/** The part of the process's state that needs no operating system, and so is there in a browser too. */
export class CommonState implements TickerHost {
  readonly ticker: Ticker = new Ticker(this);
  readonly labelBudget = new LabelBudget();
  /** Random, so that records from different processes and hosts can share a stream. */
  readonly #idPrefix = randomName();
  readonly #warned = new Set<string>();
  #bars = 0;

  /** The command replaces `onWarning`, to send warnings through its --log. */
  constructor(public onWarning: (message: string) => void) {}

  aroundTick(tick: () => void): void {
    tick();
  }

  onIdle(): void {}

  /** Bars with no position stand in the order of their rank. */
  nextBar(): { id: string; rank: number } {
    const rank = this.#bars;
    this.#bars++;
    return { id: `${this.#idPrefix}-${rank}`, rank };
  }

  readonly warnOnce: Warn = (message, topic = message) => {
    if (this.#warned.has(topic)) return;
    this.#warned.add(topic);
    this.onWarning(message);
  };
}
