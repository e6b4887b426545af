import { resolve } from "node:path";
import type { Display } from "../display/display.js";
import { MeterFile } from "../display/files/meter-file.js";
import { pageDisplay } from "../display/files/page.js";
import { checkValue, TEXT } from "../options/rules.js";
import { processState } from "../runtime/process-state.js";

/** A display that keeps one self-contained page. It reloads itself while the job runs, and stays as its record. */
export function report(path: string): Display {
  checkValue("the path", path, TEXT);
  return pageDisplay(new MeterFile(resolve(path), processState.warnOnce));
}
