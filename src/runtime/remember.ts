import type { TqdmOptions } from "../options/library-options.js";
import type { EarlierRuns } from "../progress/earlier/earlier-runs.js";
import { processState } from "./process-state.js";

/** Loads nothing unless the option is set. */
export function earlierRuns({ remember, unit }: TqdmOptions): EarlierRuns | undefined {
  if (!remember) return undefined;
  const module: typeof import("../progress/earlier/earlier-runs.js") = require("../progress/earlier/earlier-runs.js");
  return new module.EarlierRuns(remember, unit ?? "it", processState.warnOnce);
}
