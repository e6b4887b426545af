import { TIMED_FORMATS } from "../format/meter.js";
import type { TqdmOptions } from "../options/library-options.js";
import { timed } from "../progress/timed.js";
import type { Bar } from "./bar.js";
import { createBar } from "./create-bar.js";
import { earlierRuns } from "./remember.js";

/** A bar that moves with the time alone. Not yet open. */
export function timedBar(options: TqdmOptions, given: number | undefined): Bar {
  const expected = given ?? earlierRuns({ ...options, unit: "s" })?.seconds;
  const barFormat = options.barFormat ?? TIMED_FORMATS[expected ? "expected" : options.desc ? "labelled" : "plain"];
  const bar: Bar = createBar(
    { ...options, barFormat, total: expected ?? null, unit: "s", isTimed: true },
    {
      decorate: timed,
      onTick() {
        // The time moves a bar everywhere, and a spinner only on a terminal.
        if (expected || bar.view.isLive) bar.changed();
      },
    },
  );
  return bar;
}
