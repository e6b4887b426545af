import { MAX_WIDTH } from "../format/spec.js";
import { attempt } from "../system/attempt.js";
import type { Output } from "./display.js";
import { NOTHING_PAINTED, type Painted, type Picture, paint } from "./terminal/painter.js";

const TRAILING_ESCAPES = /(?:\x1b\[[\d;:?]*[a-z]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|\r)+$/i;
const TAIL_LENGTH = 128;

/** What whoever writes next has to know of the output. */
export interface OutputState {
  painted: Painted;
  /** The last text didn't end its line. */
  isMidLine: boolean;
}

/** Lets processes take turns at one terminal. */
export interface OutputLock {
  /** Returns the state that the last holder left. A write that isn't urgent may be refused instead of waiting. */
  acquire(own: OutputState, isUrgent: boolean): OutputState | undefined;
  release(state: OutputState): void;
}

/** An output on which bars and other text take turns, so that neither lands in the other's lines. */
export class SharedOutput {
  readonly output: Output;
  /** Gives the bars' rows for a window of this width. */
  picture: ((columns: number) => Picture) | undefined;
  /** Set while other processes draw here too. */
  lock: OutputLock | undefined;
  #state: OutputState = { painted: NOTHING_PAINTED, isMidLine: false };
  #holds = 0;
  #turns = 0;
  #heldLock: OutputLock | undefined;

  constructor(output: Output) {
    this.output = output;
  }

  get isHeld(): boolean {
    return this.#holds > 0;
  }

  get isPrompting(): boolean {
    return false;
  }

  /** Whether a line that can wait should be printed now. */
  get isReady(): boolean {
    return !this.isHeld && !this.#state.isMidLine && !this.output.writableNeedDrain;
  }

  /** Takes the bars off the screen for other text, until `release`. Never throws. */
  hold(): void {
    this.#beginTurn(true);
    if (this.#holds++ > 0 || this.#state.painted.rows.length === 0) return;
    attempt(() => this.#paint({ live: [], finished: [], columns: this.#columns() }));
  }

  /** `written` is the other text. Never throws. */
  release(written: string | Uint8Array): void {
    const tail = tailOf(written).replace(TRAILING_ESCAPES, "");
    if (tail) this.#state.isMidLine = !tail.endsWith("\n");
    this.#holds--;
    attempt(() => this.redraw(true));
    this.#endTurn();
  }

  /** Writes whole lines above the bars. */
  print(lines: string): void {
    this.hold();
    this.#send(this.#endLine() + lines);
    this.release(lines);
  }

  /** Brings the bars up to date, and returns whether it did. Last frames and the end of all bars are never put off. */
  redraw(isUrgent: boolean): boolean {
    if (!this.picture || this.isHeld || !this.#beginTurn(isUrgent)) return false;
    try {
      const picture = this.picture(this.#columns());
      const isBlocked = this.#state.isMidLine || this.output.writableNeedDrain;
      if (isBlocked && picture.finished.length === 0 && picture.live.length > 0) return false;
      this.#paint(picture);
      return true;
    } finally {
      this.#endTurn();
    }
  }

  #paint(picture: Picture): void {
    const { text, painted } = paint(this.output, this.#state.painted, picture);
    this.#state.painted = painted;
    this.#send((picture.finished.length > 0 ? this.#endLine() : "") + text);
  }

  #columns(): number {
    return Math.min(this.output.columns || 0, MAX_WIDTH);
  }

  /** Ends someone's half line, for text that can't wait. */
  #endLine(): string {
    const { isMidLine } = this.#state;
    this.#state.isMidLine = false;
    return isMidLine ? "\n" : "";
  }

  #send(text: string): void {
    // A broken meter must not break the job.
    if (text) attempt(() => this.output.write(text));
  }

  #beginTurn(isUrgent: boolean): boolean {
    if (this.lock && !this.#heldLock) {
      const state = this.lock.acquire(this.#state, isUrgent);
      if (!state) return false;
      this.#state = state;
      this.#heldLock = this.lock;
    }
    this.#turns++;
    return true;
  }

  /** The next holder of the lock relies on our text being on the screen. */
  #endTurn(): void {
    const unlock = (): void => {
      if (this.#turns > 0) return;
      const lock = this.#heldLock;
      this.#heldLock = undefined;
      lock?.release(this.#state);
    };
    if (--this.#turns > 0 || !this.#heldLock) return;
    if (this.output.whenDrained) this.output.whenDrained(unlock);
    else unlock();
  }
}

function tailOf(written: string | Uint8Array): string {
  return typeof written === "string"
    ? written.slice(-TAIL_LENGTH)
    : String.fromCharCode(...written.subarray(-TAIL_LENGTH));
}
