import { TIMED_FORMATS } from "../format/meter.js";
import type { TqdmOptions } from "../options/library-options.js";
import { timed } from "../progress/timed.js";
import { Bar } from "./bar.js";
import { earlierRuns } from "./remember.js";

/** A bar that moves with the time alone. Not yet open. */
export function timedBar(options: TqdmOptions, given: number | undefined): Bar {
  const expected = given ?? earlierRuns({ ...options, unit: "s" })?.seconds;
  const barFormat = options.barFormat ?? TIMED_FORMATS[expected ? "expected" : options.desc ? "labelled" : "plain"];
  const bar: Bar = new Bar(
    { ...options, barFormat, total: expected ?? null, unit: "s" },
    {
      decorate: timed,
      isTimed: true,
      onTick() {
        if (expected) bar.changed();
      },
    },
  );
  return bar;
}
