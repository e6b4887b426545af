import { systemClock } from "../progress/clock.js";
import type { Snapshot } from "../progress/snapshot.js";
import { Board } from "./board.js";
import type { Display, Look } from "./display.js";
import { replaceFile } from "./replace-file.js";

/** A little under the second at which bars report, so that no report is just missed. */
const REWRITE_SECONDS = 0.8;

/** A file that is rewritten from its bars every second, and when the last one ends. */
export class FileDisplay implements Display {
  readonly #path: string;
  readonly #render: (board: Board) => string;
  readonly #board = new Board();
  #writtenAt = -Infinity;

  constructor(path: string, render: (board: Board) => string) {
    this.#path = path;
    this.#render = render;
  }

  show(snapshot: Snapshot, look: Look): boolean {
    this.#board.put({ snapshot, look });
    const { isIdle } = this.#board;
    if (!isIdle && systemClock() - this.#writtenAt < REWRITE_SECONDS) return false;
    // The next bar to open is then written at once.
    this.#writtenAt = isIdle ? -Infinity : systemClock();
    replaceFile(this.#path, this.#render(this.#board));
    return true;
  }
}
