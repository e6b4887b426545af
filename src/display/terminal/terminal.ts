import { MAX_WIDTH } from "../../format/spec.js";
import type { Snapshot } from "../../progress/snapshot.js";
import { attempt } from "../../system/attempt.js";
import { systemClock } from "../../system/clock.js";
import { TerminalWatch } from "../../system/terminal-watch.js";
import { after } from "../../system/timers.js";
import { Watchdog } from "../../system/watchdog.js";
import type { Display, Look, Output } from "../display.js";
import { type Decision, decideFrame } from "./decide-frame.js";
import { cursorAfter, nextFrame, toLineStart } from "./frames.js";
import { eraseEcho, NOTHING_PAINTED, type Picture } from "./painter.js";
import { type Peers, type ScreenState, UNKNOWN_STATE } from "./peers.js";
import { UNPIN } from "./pinned.js";
import { type Scene, Stack } from "./stack.js";

type Text = string | Uint8Array;

/** While others keep writing, each of our frames stays behind as a stale row, so they come only this often. */
const NOISY_FRAME_SECONDS = 1;
/** A program that wrote this recently is likely to write again. */
const NOISY_SECONDS = 3;
/** A write that comes while we write our own frame can't be seen. Any longer is too long to trust to luck. */
const LONGEST_BLIND_SECONDS = { noisy: 0.001, quiet: 0.1 };
/** With more bars than this, one write serves all that move within this time. */
const CROWD = { bars: 4, seconds: 0.1 };
/** This many lines in this time are a flood. A turn among peers costs ten times as much as a write. */
const FLOOD = { lines: 8, seconds: 0.01, clearSeconds: 0.06 };

/** From the first use of the screen until all that was written is on it. */
interface Turn {
  /** Set if we hold their lock. */
  peers: Peers | undefined;
  hasOthersText: boolean;
  isSending: boolean;
  paintedAt: number;
}

/** Owns the rows on one output, terminal or not. Bars and other text take turns, so neither lands in the other's lines. */
export class Terminal implements Display {
  readonly output: Output;
  readonly isLive: boolean;
  readonly #stack: Stack;
  /** Both are set on a Unix terminal. */
  readonly #watch: TerminalWatch | undefined;
  readonly #watchdog: Watchdog | undefined;
  readonly #expectsQuestions: boolean;
  #state: ScreenState;
  #columns = 0;
  #turn: Turn | undefined;
  #turnDepth = 0;
  #holds = 0;
  #suspensions = 0;
  #peers: Peers | undefined;
  /** While this is above 0, we stay among the peers even if there are none. */
  #sharers = 0;
  #isLeaving = false;
  #mayHaveCompany = true;
  #othersWroteAt = -Infinity;
  #drawnAt = -Infinity;
  #decision: Decision = "draw";
  #countWhenAsked: number | undefined;
  #cancelRedraw: (() => void) | undefined;
  #burst = { lines: 0, since: 0 };
  #hasSkippedTurns = false;

  /** `expectsQuestions`: look for one even where no write was seen. The command does; it costs the library too much. */
  constructor(output: Output, { expectsQuestions = false } = {}) {
    const fd = output.terminalFd;
    this.output = output;
    this.isLive = Boolean(output.isTTY);
    this.#stack = new Stack(output, (frame) => this.#peers?.publish(frame));
    this.#watch = fd === undefined ? undefined : new TerminalWatch(fd);
    this.#watchdog = fd === undefined ? undefined : new Watchdog(fd);
    this.#expectsQuestions = expectsQuestions;
    this.#state = { ...UNKNOWN_STATE, cursor: this.#watch ? "unknown" : "line start" };
  }

  /** Whether other text has its turn. */
  get isBusy(): boolean {
    return this.#holds > 0;
  }

  /** Whether a line that can wait should be printed now. */
  get isReady(): boolean {
    const isFree = !this.isBusy && this.#suspensions === 0;
    return isFree && this.#state.cursor !== "mid-line" && !this.output.writableNeedDrain;
  }

  get isAwaitingAnswer(): boolean {
    return this.#decision === "wait for answer";
  }

  show(snapshot: Snapshot, look: Look): boolean {
    const change = this.#stack.show({ snapshot, look });
    if (change === "hidden") return false;
    if (change === "urgent") return this.#redraw(true);
    const isCrowded = this.#watch && this.#stack.size > CROWD.bars && systemClock() - this.#drawnAt < CROWD.seconds;
    if (!isCrowded) return this.#redraw(false);
    this.#redrawAfter(CROWD.seconds);
    return true;
  }

  clear(id: string): void {
    if (this.#stack.clear(id)) this.#redraw(true);
  }

  hides(id: string): boolean {
    return this.#stack.hides(id);
  }

  /** Erases the bars, lets `write` write the text, and draws them again. Throws only what `write` throws. */
  withTurn<Result>(text: Text, write: () => Result): Result {
    this.#hold();
    try {
      return write();
    } finally {
      this.#release(text);
    }
  }

  async withAsyncTurn(text: Text, write: () => Promise<void>): Promise<void> {
    this.#hold();
    await write().finally(() => this.#release(text));
  }

  /** `withTurn` for a whole line that is written at once. In a flood the bars stay away, and lines need no turn. */
  withLineTurn<Result>(write: () => Result): Result {
    const now = systemClock();
    if (now + FLOOD.seconds < this.#state.clearUntil && this.#state.cursor === "line start") {
      this.#hasSkippedTurns = true;
      return write();
    }
    if (now - this.#burst.since > FLOOD.seconds) this.#burst = { lines: 0, since: now };
    this.#burst.lines++;
    return this.withTurn("\n", () => {
      if (this.#peers && this.#burst.lines >= FLOOD.lines) {
        this.#state.clearUntil = systemClock() + FLOOD.clearSeconds;
        this.#redrawAfter(FLOOD.clearSeconds);
      }
      return write();
    });
  }

  /** Writes whole lines above the bars. Where there are none, the bytes are the same as on any other output. */
  print(lines: string): void {
    this.withTurn(lines, () => {
      const columns = this.#stack.size > 0 || this.#peers ? this.#columns : 0;
      this.#send(toLineStart(this.#state.cursor, columns) + lines);
    });
  }

  /** Writes an escape that leaves the screen and the cursor as they are. */
  control(text: string): void {
    this.#inTurn(true, () => this.#send(text));
  }

  /** For after Ctrl-C or Ctrl-Z. Only where it is sure that the row below the bars holds no program's text. */
  eraseEcho(): void {
    this.#inTurn(true, () => {
      const { painted } = this.#state;
      if (this.#watch?.seesWrites && painted.columns === this.#columns) this.#send(eraseEcho(this.output, painted));
    });
  }

  /** Takes the bars off the screen until the returned function is called. */
  suspend(): () => void {
    this.#suspensions++;
    this.#redraw(true);
    return () => {
      this.#suspensions--;
      // The answer to a prompt may have ended its line, and nobody sees the terminal's echo.
      this.withTurn("", () => this.#watch && this.#forgetRows());
    };
  }

  /** Stacks our bars with theirs, until the returned function has been called and they have all gone. */
  share(peers: Peers): () => void {
    this.#sharers++;
    if (this.#peers !== peers) {
      this.#peers = peers;
      this.#redraw(true);
    }
    return () => {
      this.#sharers--;
      this.#redraw(true);
    };
  }

  /** Redraws their bars once, without joining them. */
  visit(peers: Peers): void {
    this.#isLeaving = true;
    this.share(peers)();
  }

  /** Before an exit or a stop. The peers' bars stay on the screen, and our open ones go. */
  leave(): void {
    if (!this.#peers) return;
    this.withTurn("", () => {
      this.#stack.dropOwn();
      this.#isLeaving = true;
    });
  }

  #hold(): void {
    this.#beginTurn(true);
    this.#holds++;
    const { rows, pinnedHeight } = this.#state.painted;
    if (rows.length > 0 && !pinnedHeight)
      attempt(() => this.#paint({ live: [], finished: [], columns: this.#columns }));
  }

  #release(text: Text): void {
    this.#state.cursor = cursorAfter(text) ?? this.#state.cursor;
    this.#noteOwnText();
    this.#holds--;
    attempt(() => this.#redraw(true));
    this.#endTurn();
  }

  #redrawAfter(seconds: number): void {
    this.#cancelRedraw ??= after(seconds * 1000 + 1, () => {
      this.#cancelRedraw = undefined;
      attempt(() => this.#redraw(false));
    });
  }

  /** Brings the bars up to date, and returns whether it did. Only one that isn't urgent may be put off. */
  #redraw(isUrgent: boolean): boolean {
    if (this.isBusy) return false;
    const drew = this.#inTurn(isUrgent, () => {
      const scene = this.#stack.scene(this.#columns, this.#state.alignment, this.#peers, this.#suspensions > 0);
      this.#state.alignment = scene.alignment;
      const decision = this.#decide(scene, isUrgent);
      // On a terminal that isn't our own, a question is the only sign that anyone has written.
      if (decision === "give way" || decision === "wait for answer") this.#forgetRows();
      if (decision === "give way") this.#paint({ ...scene, live: [], finished: [] });
      else if (decision === "last lines only") this.#paint({ ...scene, live: [] });
      else if (decision.startsWith("draw")) this.#paint(scene, scene.isPinned && scene.live.length > 0);
      return decision.startsWith("draw");
    });
    return drew ?? false;
  }

  #decide({ live, finished, isPinned, count }: Scene, isUrgent: boolean): Decision {
    const now = systemClock();
    const { cursor, clearUntil } = this.#state;
    const isBlind = !this.#watch?.seesWrites;
    const hasDrawn = this.#drawnAt > -Infinity;
    const situation = {
      hasBars: live.length > 0,
      hasLastLines: finished.length > 0,
      isPinned,
      cursor,
      isFlooded: now < clearUntil,
      isBacklogged: Boolean(this.output.writableNeedDrain),
      mayHaveCompany: this.#mayHaveCompany || cursor === "unknown" || isBlind,
      isAmidOthersText: Boolean(this.#turn?.hasOthersText) && !isUrgent && now - this.#drawnAt < NOISY_FRAME_SECONDS,
      mayBeAsked: this.#expectsQuestions ? cursor === "unknown" || isBlind : cursor === "unknown" && hasDrawn,
      hasMovedSinceAsked: this.#countWhenAsked !== undefined && count !== this.#countWhenAsked,
    };
    const decision = decideFrame(situation, this.#watch);
    this.#decision = decision;
    if (decision !== "wait") this.#countWhenAsked = decision === "draw" ? undefined : count;
    if (decision.startsWith("draw") && situation.hasBars) {
      this.#drawnAt = now;
      this.#mayHaveCompany = false;
    }
    return decision;
  }

  #paint(picture: Picture, isPinned = false): void {
    const turn = this.#turn as Turn;
    const pinnedHeight = isPinned ? (this.output.rows ?? 0) : 0;
    const compose = (): ReturnType<typeof nextFrame> => {
      const mayBeDamaged = turn.hasOthersText || this.#watch?.seesWrites === false;
      return nextFrame(this.output, this.#state, picture, { pinnedHeight, mayBeDamaged });
    };
    if (isPinned) this.#watchdog?.set(UNPIN);
    let frame = compose();
    // Formatting takes long enough for a line to arrive meanwhile.
    if (frame.text && !turn.isSending && this.#noticeOthersText(turn)) frame = compose();
    this.#state.painted = frame.painted;
    this.#state.cursor = frame.cursor;
    if (frame.text) turn.paintedAt = systemClock();
    this.#send(frame.text, isPinned || (turn.hasOthersText && this.#isNoisy()));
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
    if (!this.#watch) return;
    if (!this.output.writableNeedDrain) this.#watch.forgetWrites();
    else if (this.#turn) this.#turn.isSending = true;
  }

  /** Returns whether another program has written since the last look. */
  #noticeOthersText(turn: Turn): boolean {
    const mayBeOurs = this.#hasSkippedTurns && this.#state.painted.rows.length === 0;
    this.#hasSkippedTurns = false;
    if (!this.#watch?.wasWritten()) return false;
    this.#watch.forgetWrites();
    this.#mayHaveCompany = true;
    if (this.#drawnAt > -Infinity) this.#othersWroteAt = systemClock();
    if (mayBeOurs) return false;
    turn.hasOthersText = true;
    this.#forgetRows();
    return true;
  }

  #isNoisy(): boolean {
    return systemClock() - this.#othersWroteAt < NOISY_SECONDS;
  }

  /** Our rows are somewhere above another program's text, and going up to rewrite them would destroy it. */
  #forgetRows(): void {
    this.#state.cursor = "unknown";
    if (!this.#state.painted.pinnedHeight) this.#state.painted = NOTHING_PAINTED;
  }

  /** undefined if the turn was refused. */
  #inTurn<Result>(isUrgent: boolean, action: () => Result): Result | undefined {
    if (!this.#beginTurn(isUrgent)) return undefined;
    try {
      return action();
    } finally {
      this.#endTurn();
    }
  }

  #beginTurn(isUrgent: boolean): boolean {
    if (this.#peers && !this.#turn?.peers && !this.#acquire(this.#peers, isUrgent)) return false;
    if (this.#turnDepth === 0) this.#columns = Math.min(this.output.columns || 0, MAX_WIDTH);
    this.#turnDepth++;
    if (!this.#turn) {
      this.#turn = { peers: undefined, hasOthersText: false, isSending: false, paintedAt: Infinity };
      this.#noticeOthersText(this.#turn);
    }
    this.#turn.peers = this.#peers;
    return true;
  }

  #acquire(peers: Peers, isUrgent: boolean): boolean {
    const own = { state: this.#state, isSuspended: this.#suspensions > 0, frames: () => this.#stack.ownFrames() };
    try {
      const state = peers.acquire(own, isUrgent);
      if (state) this.#state = { ...state };
      return state !== undefined;
    } catch {
      // The folder is gone or the disk is full. Each draws for itself.
      this.#detach();
      return true;
    }
  }

  /** The next holder of the lock relies on our text being on the screen. */
  #endTurn(): void {
    this.#turnDepth--;
    if (this.#turnDepth > 0) return;
    if (this.output.whenDrained && (this.#watch || this.#turn?.peers)) this.output.whenDrained(this.#finishTurn);
    else this.#finishTurn();
  }

  readonly #finishTurn = (): void => {
    const turn = this.#turn;
    if (this.#turnDepth > 0 || !turn) return;
    this.#turn = undefined;
    if (turn.isSending) this.#watch?.forgetWrites();
    // Only a frame that goes up from the cursor's row can destroy a line.
    const blindSeconds = this.#watch && this.#state.painted.cursor > 0 ? systemClock() - turn.paintedAt : 0;
    if (blindSeconds > 0 && blindSeconds > LONGEST_BLIND_SECONDS[this.#isNoisy() ? "noisy" : "quiet"])
      this.#forgetRows();
    if (turn.peers) {
      const isLeaving = this.#isLeaving || (turn.peers.isAlone && this.#sharers === 0);
      turn.peers.release(this.#state, isLeaving);
      // The rows that are left are no longer ours to change.
      if (isLeaving && !turn.peers.isAlone) this.#state = { ...UNKNOWN_STATE };
      if (isLeaving) this.#detach();
    }
    if (!this.#state.painted.pinnedHeight) this.#watchdog?.set("");
  };

  #detach(): void {
    this.#peers?.detach();
    this.#peers = undefined;
    this.#isLeaving = false;
    this.#stack.dropOthers();
  }
}
