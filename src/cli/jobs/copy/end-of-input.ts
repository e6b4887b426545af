import type { Pump } from "../../../pipe/copy/pump.js";
import type { Attachment } from "../../../runtime/attachment.js";
import { systemClock } from "../../../system/clock.js";

/** A reader that catches up sooner than this leaves the plain count that Python ends with. */
const SLOW_READER_SECONDS = 0.25;

/** An input that has ended is its own total. */
export function totalAtEndOfInput(pump: Pump, setTotal: (total: number) => void): Attachment {
  let end: { total: number; seenAt: number } | undefined;
  return {
    onTick() {
      const total = end ? undefined : pump.finalCount();
      if (total !== undefined) end = { total, seenAt: systemClock() };
      if (!end || systemClock() - end.seenAt < SLOW_READER_SECONDS) return;
      if (pump.tally.read().n < end.total) setTotal(end.total);
    },
  };
}
