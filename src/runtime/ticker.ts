import type { Terminal } from "../display/terminal/terminal.js";
import { atExit } from "../system/at-exit.js";
import { systemClock } from "../system/clock.js";
import { every } from "../system/timers.js";

const TICK_SECONDS = 0.1;
/** With more bars than this, a frame for each would cost too much, so all are drawn together on the tick. */
const CROWD = 4;
const STATUS_AFTER_CTRL_C = 130;

interface Ticking {
  readonly view: { builtIn: { output: Terminal | undefined } };
  tick(): void;
  /** Returns the way to end the suspension. */
  suspend(): () => void;
  /** Ends a bar that nobody is going to close. */
  abandon(exitCode: number): void;
}

/** Something that fetches other processes' bars. */
interface Source {
  poll(): void;
  close(): void;
}

/** What the ticker needs of the system that it runs on. */
export interface TickerHost {
  /** Runs one tick. What is shown meanwhile should make one frame. */
  aroundTick(tick: () => void): void;
  /** The last bar has closed. */
  onIdle(): void;
}

/** One timer for all open bars and sources. It never keeps the process alive, and closes them when that exits. */
export class Ticker {
  readonly #bars = new Set<Ticking>();
  readonly #sources = new Set<Source>();
  /** Stops the timer and the hook at exit. Empty while there are none. */
  #stops: (() => void)[] = [];
  #polledAt = 0;
  #tickedAt = 0;
  readonly #host: TickerHost;

  constructor(host: TickerHost) {
    this.#host = host;
  }

  get isCrowded(): boolean {
    return this.#bars.size > CROWD;
  }

  get bars(): ReadonlySet<Ticking> {
    return this.#bars;
  }

  add(member: Ticking | Source): void {
    if ("tick" in member) this.#bars.add(member);
    else this.#sources.add(member);
    this.#adjustTimer();
  }

  remove(member: Ticking | Source): void {
    if ("tick" in member) this.#bars.delete(member);
    else this.#sources.delete(member);
    this.#adjustTimer();
  }

  /** Bars call this as they draw, since a synchronous loop never lets the timer fire. */
  pollIfDue(): void {
    if (this.#sources.size === 0 || systemClock() - this.#polledAt < TICK_SECONDS * 0.8) return;
    this.#polledAt = systemClock();
    for (const source of this.#sources) source.poll();
  }

  /** Bars in a crowd call this instead of drawing, for the same reason. Returns whether it ticked. */
  tickIfLate(): boolean {
    const isLate = systemClock() - this.#tickedAt >= TICK_SECONDS * 1.2;
    if (isLate) this.#tick();
    return isLate;
  }

  readonly #closeAll = (exitCode: number): void => {
    for (const source of this.#sources) source.close();
    this.#sources.clear();
    if (exitCode === STATUS_AFTER_CTRL_C)
      for (const output of new Set([...this.#bars].map(({ view }) => view.builtIn.output))) output?.eraseEcho();
    for (const bar of this.#bars) bar.abandon(exitCode);
  };

  #adjustTimer(): void {
    const isNeeded = this.#bars.size + this.#sources.size > 0;
    if (!isNeeded) for (const stop of this.#stops.splice(0)) stop();
    else if (this.#stops.length === 0)
      this.#stops = [
        every(TICK_SECONDS * 1000, () => this.#tick()),
        atExit("close bars", this.#closeAll),
        () => this.#host.onIdle(),
      ];
  }

  #tick(): void {
    this.#tickedAt = systemClock();
    this.#host.aroundTick(() => {
      this.pollIfDue();
      for (const bar of this.#bars) bar.tick();
    });
  }
}
