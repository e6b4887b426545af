import type { Display } from "../display/display.js";
import { notebookDisplay } from "../display/notebook-display.js";
import { notebookKernel } from "../display/notebook-kernel.js";
import { processState } from "../runtime/process-state.js";

/** Bars as HTML in a Jupyter cell, under tslab or Deno. `auto` chooses it there. Bars that overlap share one element. */
export function notebook(): Display {
  const kernel = notebookKernel();
  if (!kernel) throw new Error('tqdm: the notebook display needs a tslab or Deno kernel; use the display "auto" here');
  processState.notebook ??= notebookDisplay(kernel);
  return processState.notebook;
}
