import type { Snapshot } from "../../progress/snapshot.js";
import { systemClock } from "../../system/clock.js";
import type { Display, Look } from "../display.js";
import { RecentBars } from "../recent-bars.js";
import { plainRow } from "../row.js";
import type { MeterFile } from "./meter-file.js";

/** A little under the second at which bars report, so that no report is just missed. */
const REWRITE_SECONDS = 0.8;

/** A file that is rewritten from its bars every second, and when the last one ends. */
export class FileDisplay implements Display {
  readonly #file: MeterFile;
  readonly #render: (board: RecentBars) => string;
  readonly #board = new RecentBars();
  #writtenAt = -Infinity;

  constructor(file: MeterFile, render: (board: RecentBars) => string) {
    this.#file = file;
    this.#render = render;
  }

  show(snapshot: Snapshot, look: Look): boolean {
    this.#board.put({ snapshot, look });
    const { isIdle } = this.#board;
    if (!isIdle && systemClock() - this.#writtenAt < REWRITE_SECONDS) return false;
    // The next bar to open is then written at once.
    this.#writtenAt = isIdle ? -Infinity : systemClock();
    this.#file.replace(this.#render(this.#board));
    return true;
  }
}

/** The display for `progressFile`: one plain row for each bar. */
export function textFileDisplay(file: MeterFile): Display {
  return new FileDisplay(file, ({ bars }) =>
    bars.map(({ snapshot, look }) => `${plainRow(snapshot, look)}\n`).join(""),
  );
}
