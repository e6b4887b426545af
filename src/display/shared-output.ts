import type { Alignment } from "../format/aligned.js";
import { MAX_WIDTH } from "../format/spec.js";
import { attempt } from "../system/attempt.js";
import { systemClock } from "../system/clock.js";
import { Watchdog } from "../system/watchdog.js";
import type { Output } from "./display.js";
import { type Cursor, nextFrame, toLineStart } from "./terminal/frames.js";
import { Neighbours } from "./terminal/neighbours.js";
import { eraseEcho, NOTHING_PAINTED, type Painted, type Picture } from "./terminal/painter.js";
import { UNPIN } from "./terminal/pinned.js";

const TRAILING_ESCAPES = /(?:\x1b\[[\d;:?]*[a-z]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|\r)+$/i;
const TAIL_LENGTH = 128;

/** What whoever writes next has to know of the output. */
export interface OutputState {
  painted: Painted;
  cursor: Cursor;
  /** The widths that stacked bars have agreed on. */
  alignment?: Alignment;
  /** Until then, by the system clock, no bar is drawn in place, so whole lines may be written without the lock. */
  clearUntil: number;
}

/** The state of a terminal on which anything may have happened. */
export const UNKNOWN_STATE: OutputState = { painted: NOTHING_PAINTED, cursor: "unknown", clearUntil: 0 };

/** The bars' rows, and what else decides how and whether they are drawn. */
export interface Scene extends Picture {
  isPinned: boolean;
  /** The sum of the counts. */
  count: number;
  alignment: Alignment | undefined;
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
  /** Set on a Unix terminal. */
  readonly neighbours: Neighbours | undefined;
  /** Gives the bars for a window of this width. */
  scene: ((columns: number, alignment: Alignment | undefined) => Scene) | undefined;
  /** Set while other tqdm processes draw here too. */
  lock: OutputLock | undefined;
  readonly #watchdog: Watchdog | undefined;
  #state: OutputState;
  #holds = 0;
  #suspensions = 0;
  #turns = 0;
  /** Set from the start of a turn until its text is on the screen. */
  #turn: { lock: OutputLock | undefined; isSending: boolean; paintedAt?: number } | undefined;
  #hasOthersText = false;
  #hasSkippedTurns = false;

  constructor(output: Output) {
    const fd = output.terminalFd;
    this.output = output;
    this.neighbours = fd === undefined ? undefined : new Neighbours(fd);
    this.#watchdog = fd === undefined ? undefined : new Watchdog(fd);
    this.#state = { ...UNKNOWN_STATE, cursor: this.neighbours ? "unknown" : "line start" };
  }

  get isHeld(): boolean {
    return this.#holds > 0;
  }

  get isSuspended(): boolean {
    return this.#suspensions > 0;
  }

  /** Whether a line that can wait should be printed now. */
  get isReady(): boolean {
    return !this.isHeld && !this.isSuspended && this.#state.cursor !== "mid-line" && !this.output.writableNeedDrain;
  }

  /** Takes the bars out of the way of other text, until `release`. Never throws. */
  hold(): void {
    this.#beginTurn(true);
    const { rows, pinnedHeight } = this.#state.painted;
    if (this.#holds++ > 0 || rows.length === 0 || pinnedHeight) return;
    attempt(() => this.#paint({ live: [], finished: [], columns: this.#columns() }));
  }

  /** `written` is the other text. The bars stay away for `clearSeconds` more. Never throws. */
  release(written: string | Uint8Array, clearSeconds = 0): void {
    const tail = tailOf(written).replace(TRAILING_ESCAPES, "");
    if (tail) this.#state.cursor = tail.endsWith("\n") ? "line start" : "mid-line";
    if (clearSeconds) this.#state.clearUntil = systemClock() + clearSeconds;
    this.#noteOwnText();
    this.#holds--;
    attempt(() => this.redraw(true));
    this.#endTurn();
  }

  /** Instead of `hold` and `release`, for a whole line that takes this long. False if the bars may be back by then. */
  skipTurn(seconds: number): boolean {
    const isClear = systemClock() + seconds < this.#state.clearUntil && this.#state.cursor === "line start";
    this.#hasSkippedTurns ||= isClear;
    return isClear;
  }

  /** Writes whole lines above the bars. */
  print(lines: string): void {
    this.hold();
    this.#send(toLineStart(this.#state.cursor, this.#columns()) + lines);
    this.release(lines);
  }

  /** Writes an escape that leaves the screen and the cursor as they are. */
  control(text: string): void {
    this.#beginTurn(true);
    this.#send(text);
    this.#endTurn();
  }

  /** Takes the bars off the screen until the returned function is called. */
  suspend(): () => void {
    this.#suspensions++;
    this.redraw(true);
    return () => {
      this.#suspensions--;
      this.hold();
      // The answer to a prompt may have ended its line, and nobody sees the terminal's echo.
      if (this.neighbours) this.#state.cursor = "unknown";
      this.release("");
    };
  }

  /** For after Ctrl-C or Ctrl-Z. Only where it is sure that the row below the bars holds no program's text. */
  eraseEcho(): void {
    this.#beginTurn(true);
    const { painted } = this.#state;
    if (this.neighbours?.watch.seesWrites && painted.columns === this.#columns())
      this.#send(eraseEcho(this.output, painted));
    this.#endTurn();
  }

  /** Brings the bars up to date, and returns whether it did. Last frames and the end of all bars are never put off. */
  redraw(isUrgent: boolean): boolean {
    if (!this.scene || this.isHeld || !this.#beginTurn(isUrgent)) return false;
    try {
      const scene = this.scene(this.#columns(), this.#state.alignment);
      this.#state.alignment = scene.alignment;
      const picture = this.#allowed(scene, isUrgent);
      if (picture) this.#paint(picture, scene.isPinned && picture.live.length > 0);
      return picture === scene;
    } finally {
      this.#endTurn();
    }
  }

  /** As much of the scene as may be drawn now. */
  #allowed(scene: Scene, isUrgent: boolean): Picture | undefined {
    const { cursor, clearUntil } = this.#state;
    const { live, finished, isPinned, count } = scene;
    if (live.length + finished.length === 0) return scene;
    if (this.neighbours?.watch.isForegroundTakingInput()) {
      this.#forgetRows();
      return { ...scene, live: [], finished: [] };
    }
    if (!isPinned && systemClock() < clearUntil) return { ...scene, live: [] };
    if (finished.length > 0) return scene;
    if (this.output.writableNeedDrain) return undefined;
    if (isPinned) return scene;
    const others = { hasJustWritten: this.#hasOthersText && !isUrgent, hasWritten: cursor === "unknown" };
    return cursor !== "mid-line" && (this.neighbours?.allowsFrame(count, others) ?? true) ? scene : undefined;
  }

  #paint(picture: Picture, isPinned = false): void {
    const pinnedHeight = isPinned ? (this.output.rows ?? 0) : 0;
    const compose = (): ReturnType<typeof nextFrame> => {
      const mayBeDamaged = this.#hasOthersText || this.neighbours?.watch.seesWrites === false;
      return nextFrame(this.output, this.#state, picture, { pinnedHeight, mayBeDamaged });
    };
    if (isPinned) this.#watchdog?.set(UNPIN);
    let frame = compose();
    // Formatting takes long enough for a line to arrive meanwhile.
    if (frame.text && this.#turn?.isSending === false && this.#lookForOthersText()) frame = compose();
    const { text, painted, cursor } = frame;
    Object.assign(this.#state, { painted, cursor });
    if (text && this.#turn) this.#turn.paintedAt = systemClock();
    this.#send(text, isPinned || (this.#hasOthersText && this.neighbours?.isNoisy));
  }

  #columns(): number {
    return Math.min(this.output.columns || 0, MAX_WIDTH);
  }

  #send(text: string, isContested = false): void {
    if (!text) return;
    const { output } = this;
    // A broken meter must not break the job.
    attempt(() => (isContested && output.writeWhole ? output.writeWhole(text) : output.write(text)));
    this.#noteOwnText();
  }

  /** As soon as it is on the screen, since another program's write goes unseen until then. */
  #noteOwnText(): void {
    if (!this.neighbours) return;
    if (!this.output.writableNeedDrain) this.neighbours.watch.forgetWrites();
    else if (this.#turn) this.#turn.isSending = true;
  }

  #beginTurn(isUrgent: boolean): boolean {
    if (!this.#turn || (this.lock && !this.#turn.lock)) {
      const state = this.lock ? this.lock.acquire(this.#state, isUrgent) : this.#state;
      if (!state) return false;
      this.#state = { ...state };
      this.#hasOthersText = false;
      if (!this.#turn) this.#lookForOthersText();
      this.#turn = { lock: this.lock, isSending: Boolean(this.#turn?.isSending) };
    }
    this.#turns++;
    return true;
  }

  #lookForOthersText(): boolean {
    const isOurs = this.#hasSkippedTurns && this.#state.painted.rows.length === 0;
    this.#hasSkippedTurns = false;
    if (!this.neighbours?.haveWritten() || isOurs) return false;
    this.#hasOthersText = true;
    this.#forgetRows();
    return true;
  }

  /** Our rows are somewhere above another program's text, and going up to rewrite them would destroy it. */
  #forgetRows(): void {
    this.#state.cursor = "unknown";
    if (!this.#state.painted.pinnedHeight) this.#state.painted = NOTHING_PAINTED;
  }

  /** The next holder of the lock relies on our text being on the screen. */
  #endTurn(): void {
    const finish = (): void => {
      const turn = this.#turn;
      if (this.#turns > 0 || !turn) return;
      this.#turn = undefined;
      if (turn.isSending) this.neighbours?.watch.forgetWrites();
      // Only a frame that goes up from the cursor's row can destroy a line.
      const blindSeconds = this.#state.painted.cursor > 0 ? systemClock() - (turn.paintedAt ?? Infinity) : 0;
      if (this.neighbours?.mayHaveMissedText(blindSeconds)) this.#forgetRows();
      turn.lock?.release(this.#state);
      if (!this.#state.painted.pinnedHeight) this.#watchdog?.set("");
    };
    if (--this.#turns > 0) return;
    if (this.output.whenDrained && (this.neighbours || this.#turn?.lock)) this.output.whenDrained(finish);
    else finish();
  }
}

function tailOf(written: string | Uint8Array): string {
  return typeof written === "string"
    ? written.slice(-TAIL_LENGTH)
    : String.fromCharCode(...written.subarray(-TAIL_LENGTH));
}
