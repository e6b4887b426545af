import type { Frame } from "../../display/display.js";
import type { Capture } from "../../pipe/count/counter.js";
import type { Ending } from "../../run/ending.js";
import type { Attachment } from "../../runtime/attachment.js";
import type { Bar } from "../../runtime/bar.js";

/** The bars of one job. */
export interface Meter {
  /** Adds to the bar that stands for the whole job. Call it before `open`. */
  attach(attachment: Attachment): void;
  /** Called before the job begins. */
  open(): void;
  /** The bar that stands for the whole job. Asking for it opens it. */
  row(): Bar;
  /** Those that are open now. */
  bars(): Bar[];
  /** The open bars that the row is the sum of. */
  innerFrames?(): Frame[];
  /** Takes what a command has reported on stderr. */
  report?(capture: Capture): void;
  /** Called once the count is final. */
  finish?(isWhole: boolean): Promise<void>;
  close(ending: Ending): void;
}

/** What a job shows at the moment. */
export interface JobRows {
  /** The bar that stands for the whole job, once there is one. */
  row(): Bar | undefined;
  /** The bars that stand beneath it. */
  innerFrames(): Frame[];
}
