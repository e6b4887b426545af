import type { Capture } from "../../../pipe/count/counter.js";
import type { FinalStatus } from "../../../progress/snapshot.js";
import type { Bar } from "../../../runtime/bar.js";

/** The meter's side of a copy. */
export interface CopyMeter {
  /** Called before the first read. */
  open(): void;
  bars(): Bar[];
  /** Its bar, if that is going to have no percentage. */
  withoutShare?(): Bar | undefined;
  /** Takes what a command has reported on stderr. */
  report(capture: Capture): void;
  /** Called once the count is final. */
  finish?(isWhole: boolean): Promise<void>;
  close(status: FinalStatus): void;
}
