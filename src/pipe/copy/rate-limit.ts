import { sleep, systemClock } from "../../system/clock.js";

/** After a pause, at most this long's worth of data is sent in a burst. */
const MOST_CREDIT_SECONDS = 0.25;
/** Data goes out in pieces that are each worth about this long, so that it flows evenly. */
const PIECE_SECONDS = 0.05;
const REAL_TIME = { now: systemClock, sleep };

export class RateLimit {
  /** How many units to send at once. */
  readonly piece: number;
  readonly #rate: number;
  readonly #time: typeof REAL_TIME;
  #paidUntil: number | undefined;

  /** `rate` is in counted units a second. */
  constructor(rate: number, time = REAL_TIME) {
    this.piece = rate * PIECE_SECONDS;
    this.#rate = rate;
    this.#time = time;
  }

  /** Sends a piece, then waits for the rest of the time that its units take. */
  async pace(units: number, send: () => Promise<void>): Promise<void> {
    const { now, sleep } = this.#time;
    const start = Math.max(this.#paidUntil ?? now(), now() - MOST_CREDIT_SECONDS);
    const end = start + Math.max(0, units) / this.#rate;
    this.#paidUntil = end;
    await send();
    while (end - now() > 0.002) await sleep(Math.min(end - now(), 60) * 1000);
  }
}
