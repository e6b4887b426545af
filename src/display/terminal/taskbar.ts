import { hasShare, wholePercentOf } from "../../format/fields.js";
import type { Snapshot } from "../../progress/snapshot.js";
import { throughTmux } from "../../system/tmux.js";
import type { Display } from "../display.js";
import type { Terminal } from "./terminal.js";

const [CLEAR, NORMAL, INDETERMINATE] = [0, 1, 3];
const REPEAT_SECONDS = 5;

/** Progress on the terminal's tab or taskbar button (OSC 9;4): of the oldest bar that is still open. */
export class Taskbar implements Display {
  readonly #output: Terminal;
  #owner: string | undefined;
  #sent = "";
  #sentAt = 0;

  constructor(output: Terminal) {
    this.#output = output;
  }

  show(snapshot: Snapshot): boolean {
    const { id, elapsed, status } = snapshot;
    this.#owner ??= id;
    if (id !== this.#owner) return false;
    if (status !== "running") this.clear(id);
    else {
      // Some terminals drop a state that isn't repeated.
      if (elapsed - this.#sentAt >= REPEAT_SECONDS) {
        this.#sent = "";
        this.#sentAt = elapsed;
      }
      const percent = Math.max(0, Math.min(100, wholePercentOf(snapshot)));
      this.#send(hasShare(snapshot) ? NORMAL : INDETERMINATE, percent);
    }
    return false;
  }

  clear(id: string): void {
    if (id !== this.#owner) return;
    this.#owner = undefined;
    this.#send(CLEAR, 0);
  }

  #send(state: number, percent: number): void {
    // VTE discards the code if it ends with BEL.
    const text = throughTmux(`\x1b]9;4;${state};${percent}\x1b\\`);
    if (text !== this.#sent) this.#output.control(text);
    this.#sent = text;
  }
}
