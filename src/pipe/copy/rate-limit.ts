import { sleep, systemClock } from "../../system/clock.js";
import type { Counter } from "../count/counter.js";
import type { Write } from "./loop.js";

/** After a pause, at most this long's worth of data is sent in a burst. */
const MOST_CREDIT_SECONDS = 0.25;
/** Data goes out in pieces that are each worth about this long, so that it flows evenly. */
const PIECE_SECONDS = 0.05;
const LARGEST_PIECE = 2 ** 26;
const REAL_TIME = { now: systemClock, sleep };

export interface RateLimit {
  /** Counted units a second. */
  rate: number;
  /** Pieces end at this; without it, at any byte. */
  delimiter?: Uint8Array;
}

/** Delivers a piece, then waits for the time that its count takes at this rate. The count is known only afterwards. */
export function limited(deliver: Write, counter: Counter, { rate, delimiter }: RateLimit, time = REAL_TIME): Write {
  let pieceSize = 1;
  let paidUntil: number | undefined;
  return async (chunk) => {
    for (let start = 0; start < chunk.length; ) {
      const end = pieceEnd(chunk, start, pieceSize, delimiter);
      const before = counter.read().n;
      paidUntil = Math.max(paidUntil ?? time.now(), time.now() - MOST_CREDIT_SECONDS);
      await deliver(chunk.subarray(start, end));
      const worth = Math.max(0, counter.read().n - before) / rate;
      // After lines that counted for nothing, the next may all count, so there a piece stays no larger than a burst.
      const mayGrow = end < chunk.length && (worth > 0 || pieceSize * 2 <= rate * MOST_CREDIT_SECONDS);
      const growth = Math.min(mayGrow ? 2 : 1, PIECE_SECONDS / worth);
      pieceSize = Math.min(LARGEST_PIECE, Math.max(1, pieceSize * growth));
      paidUntil += worth;
      start = end;
      for (let owed = paidUntil - time.now(); owed > 0.002; owed = paidUntil - time.now())
        await time.sleep(Math.min(owed, 60) * 1000);
    }
  };
}

function pieceEnd(chunk: Buffer, start: number, size: number, delimiter: Uint8Array | undefined): number {
  if (!delimiter || size >= chunk.length - start) return Math.min(chunk.length, start + Math.floor(size));
  const needle = delimiter.length === 1 ? (delimiter[0] ?? 0) : delimiter;
  let end = start;
  for (let lines = 1; lines <= size; lines++) {
    const at = chunk.indexOf(needle, end);
    if (at < 0) return chunk.length;
    end = at + delimiter.length;
  }
  return end;
}
