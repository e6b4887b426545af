import type { PatternCounting } from "../../../pipe/count/matcher.js";
import type { Clock } from "../../../system/clock.js";
import type { StderrUi } from "../../process/stderr-ui.js";
import type { Meter } from "../meter.js";
import type { Job } from "../plan.js";

/** Which of a command's streams a flag has asked for. The others are tqdm's own descriptors, untouched. */
export interface CommandStreams {
  takesStdout?: boolean;
  /** Takes stderr. The lines that match are reports of progress, and the others are passed on. */
  pattern?: PatternCounting | undefined;
  onReportLines?(hasMatched: boolean): void;
}

export interface CommandContext extends CommandStreams {
  job: Job;
  meter: Meter;
  ui: StderrUi;
  clock: Clock;
  /** Changes whenever tqdm moves some of the command's data. */
  movement(): number;
}
