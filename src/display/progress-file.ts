import type { Shown } from "./display.js";
import { FileDisplay } from "./file-display.js";
import { plainRow } from "./row.js";

/** The meters as plain text, for `watch cat`. */
export class ProgressFile extends FileDisplay {
  protected render(bars: Shown[]): string {
    return bars.map(({ snapshot, look }) => `${plainRow(snapshot, look)}\n`).join("");
  }
}
