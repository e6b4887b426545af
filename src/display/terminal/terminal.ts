import type { Snapshot } from "../../progress/snapshot.js";
import { attempt } from "../../system/attempt.js";
import { systemClock } from "../../system/clock.js";
import { after } from "../../system/timers.js";
import type { Display, Look, Output } from "../display.js";
import { tailOf, toLineStart } from "./cursor.js";
import { Device } from "./device.js";
import { drawFrame, mayPin } from "./draw-frame.js";
import { CLEAR_SECONDS, FLOOD_SECONDS, FloodGauge } from "./flood.js";
import type { PeerFrame, Peers } from "./peers.js";
import { Stack } from "./stack.js";
import { Turns } from "./turns.js";

type Text = string | Uint8Array;

/** Owns the rows on one output, terminal or not. Bars and other text take turns, so neither lands in the other's lines. */
export class Terminal implements Display {
  readonly output: Output;
  readonly isLive: boolean;
  readonly #device: Device;
  readonly #stack: Stack;
  readonly #turns: Turns;
  readonly #flood = new FloodGauge();
  readonly #expectsQuestions: boolean;
  /** How many writes of our own text are under way. */
  #writers = 0;
  #batch: "closed" | "open" | "needs a frame" = "closed";

  /** `expectsQuestions`: look for a prompt before drawing. The command does; it costs the library too much. */
  constructor(output: Output, { expectsQuestions = false } = {}) {
    this.output = output;
    this.isLive = Boolean(output.isTTY);
    this.#device = new Device(output);
    this.#stack = new Stack(output, (frame) => this.#turns.peers?.publish(frame));
    this.#turns = new Turns(this.#device, this.#stack);
    this.#expectsQuestions = expectsQuestions;
  }

  /** Whether other text has its turn. */
  get isBusy(): boolean {
    return this.#writers > 0;
  }

  /** Whether a line that can wait should be printed now. */
  get isReady(): boolean {
    const { cursor } = this.#device.screen;
    const isFree = !this.isBusy && this.#stack.suspensions === 0;
    return isFree && (cursor === "line start" || cursor === "unknown") && !this.output.writableNeedDrain;
  }

  /** Whether another program has written, and waits for something to be typed. */
  isAwaitingAnswer(): boolean {
    return this.#device.screen.cursor === "unknown" && Boolean(this.#device.watch?.isAwaitingAnswer());
  }

  show(snapshot: Snapshot, look: Look): boolean {
    const change = this.#stack.show({ snapshot, look });
    if (change === "hidden") return false;
    if (this.#batch === "closed" || snapshot.status !== "running") return this.#redraw(change === "urgent");
    this.#batch = "needs a frame";
    return true;
  }

  clear(id: string): void {
    if (this.#stack.clear(id)) this.#redraw(true);
  }

  hides(id: string): boolean {
    return this.#stack.hides(id);
  }

  /** The open bars of other threads and processes, as of the last frame. */
  peerFrames(): PeerFrame[] {
    return this.#stack.peerFrames();
  }

  /** The running bars that `showBars` shows are drawn once, at its end. */
  inOneFrame(showBars: () => void): void {
    if (this.#batch !== "closed") return showBars();
    this.#batch = "open";
    try {
      showBars();
    } finally {
      const isNeeded = this.#batch !== "open";
      this.#batch = "closed";
      if (isNeeded) attempt(() => this.#redraw(false));
    }
  }

  /** Erases the bars, lets `write` write the text, and draws them again. Throws only what `write` throws. */
  withTurn<Result>(text: Text, write: () => Result): Result {
    this.#beginText();
    try {
      return write();
    } finally {
      this.#endText(text);
    }
  }

  async withAsyncTurn(text: Text, write: () => Promise<void>): Promise<void> {
    this.#beginText();
    await write().finally(() => this.#endText(text));
  }

  /** `withTurn` for a whole line that is written at once. In a flood the bars stay away, and lines need no turn. */
  withLineTurn<Result>(write: () => Result): Result {
    const now = systemClock();
    const turns = this.#turns;
    if (now + FLOOD_SECONDS < turns.agreement.clearUntil && this.#device.screen.cursor === "line start") return write();
    return this.withTurn("\n", () => {
      if (this.#flood.count(now) && turns.peers) {
        turns.agreement.clearUntil = systemClock() + CLEAR_SECONDS;
        after(CLEAR_SECONDS * 1000 + 1, () => attempt(() => this.#redraw(false)));
      }
      return write();
    });
  }

  /** Writes whole lines above the bars. Where there are none, the bytes are the same as on any other output. */
  print(lines: string): void {
    this.withTurn(lines, () => {
      const { cursor, columns } = this.#device.screen;
      this.#device.send(toLineStart(cursor, this.#stack.size > 0 || this.#turns.peers ? columns : 0) + lines);
    });
  }

  /** Writes an escape that leaves the screen and the cursor as they are. */
  control(text: string): void {
    this.#inTurn(() => this.#device.send(text));
  }

  /** For after Ctrl-C or Ctrl-Z. Only where it is sure that the row below the bars holds no program's text. */
  eraseEcho(): void {
    if (this.#device.watch?.seesWrites) this.#inTurn(() => this.#device.apply({ kind: "echo" }));
  }

  /** Takes the bars off the screen until the returned function is called. */
  suspend(): () => void {
    this.#stack.suspensions++;
    this.#redraw(true);
    return () => {
      this.#stack.suspensions--;
      // The answer to a prompt may have ended its line, and nobody sees the terminal's echo.
      this.withTurn("", () => this.#device.watch && this.#device.apply({ kind: "other text", mayPin: false }));
    };
  }

  /** Stacks our bars with theirs, until the returned function has been called and they have all gone. */
  share(peers: Peers): () => void {
    const isNew = this.#turns.peers !== peers;
    const withdraw = this.#turns.join(peers);
    if (isNew) this.#redraw(true);
    return () => {
      withdraw();
      this.#redraw(true);
    };
  }

  /** Redraws their bars once, without joining them. */
  visit(peers: Peers): void {
    this.#turns.leaveAfterTurn();
    this.share(peers)();
  }

  /** Before an exit or a stop. The peers' bars stay on the screen, and our open ones go. */
  leave(): void {
    if (!this.#turns.peers) return;
    this.withTurn("", () => {
      this.#stack.dropOwn();
      this.#turns.leaveAfterTurn();
    });
  }

  #beginText(): void {
    this.#turns.begin(true);
    this.#writers++;
    if (this.#writers > 1) return;
    attempt(() => {
      this.#catchUp();
      this.#device.apply({ kind: "make room" });
      this.#device.send();
    });
  }

  #endText(text: Text): void {
    this.#device.apply({ kind: "our text", text: tailOf(text) });
    this.#device.noteOurWrite();
    this.#writers--;
    attempt(() => this.#redraw(true));
    this.#turns.end();
  }

  /** Brings the bars up to date, and returns whether it did. Only one that isn't urgent may be put off. */
  #redraw(isUrgent: boolean): boolean {
    if (this.isBusy || !this.#turns.begin(isUrgent)) return false;
    try {
      return drawFrame(this.#device, this.#stack, this.#turns, this.#expectsQuestions);
    } finally {
      this.#turns.end();
    }
  }

  #inTurn(action: () => void): void {
    this.#turns.begin(true);
    try {
      if (!this.isBusy) this.#catchUp();
      action();
      this.#device.send();
    } finally {
      this.#turns.end();
    }
  }

  #catchUp(): void {
    this.#device.catchUp(() => mayPin(this.#device, this.#stack));
  }
}
