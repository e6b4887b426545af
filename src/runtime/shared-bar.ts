import { type SharedBar, SharedCount } from "../progress/shared-count.js";
import type { Bar } from "./bar.js";
import { processState } from "./process-state.js";

/** Lets other threads add to the bar's count, through the handle that this returns. */
export function attachSharedCount(bar: Bar): SharedBar {
  const { progress } = bar;
  const shared = new SharedCount(bar.id);
  const collect = (): void => progress.count.add(shared.take());
  bar.attach({
    collect,
    onTick() {
      collect();
      progress.sample(progress.elapsed);
    },
  });
  if (bar.isOpen) processState.ticker.add(bar);
  return shared.handle;
}
