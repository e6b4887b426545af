import { MAX_WIDTH } from "../../format/spec.js";
import { attempt } from "../../system/attempt.js";
import { systemClock } from "../../system/clock.js";
import { TerminalWatch } from "../../system/terminal-watch.js";
import { recallTmuxHistory } from "../../system/tmux.js";
import { Watchdog } from "../../system/watchdog.js";
import type { Output } from "../display.js";
import { linesAboveCursor, restingRow } from "./in-place.js";
import { unpin } from "./pinned.js";
import { type ScreenEvent, type ScreenState, step, UNKNOWN_SCREEN } from "./screen.js";

/** Another program's write can't be seen while our own is on its way. After this long, one is assumed. */
const LONGEST_BLIND_SECONDS = 0.1;

/** Joins the screen's step to a real output: it turns what happens there into events, and writes the step's text. */
export class Device {
  readonly output: Output;
  /** Both are set on a Unix terminal. */
  readonly watch: TerminalWatch | undefined;
  readonly #watchdog: Watchdog | undefined;
  screen: ScreenState;
  #unsent = "";
  /** When our text that is still on its way was sent. */
  #sentAt: number | undefined;

  constructor(output: Output) {
    const fd = output.terminalFd;
    this.output = output;
    this.watch = fd === undefined ? undefined : new TerminalWatch(fd);
    this.#watchdog = fd === undefined ? undefined : new Watchdog(fd, unpin(output));
    this.screen = { ...UNKNOWN_SCREEN, cursor: this.watch ? "unknown" : "line start" };
  }

  /** The text waits for `send`, so that several events make one write. */
  apply(event: ScreenEvent): void {
    const { state, text } = step(this.screen, event, this.output);
    this.screen = state;
    this.#unsent += text;
  }

  windowSize(): Pick<ScreenState, "columns" | "height"> {
    const columns = Math.min(this.output.columns || 0, MAX_WIDTH);
    return { columns, height: Math.min(this.output.rows || 0, MAX_WIDTH) };
  }

  /** Applies what has happened since our last write. Call it right before the next, so that little can happen in between. */
  catchUp(mayPin: () => boolean, { columns, height } = this.windowSize()): void {
    if (this.#sentAt === undefined && this.watch?.wasWritten()) {
      this.watch.forgetWrites();
      this.apply({ kind: "other text", mayPin: !this.screen.hasCompany && this.screen.rows.length > 0 && mayPin() });
    }
    const { screen, output } = this;
    if (columns === screen.columns && height === screen.height) return;
    if (columns < screen.columns && screen.rows.length > 0 && !screen.isPinned && output.terminalFd !== undefined)
      recallTmuxHistory(output.terminalFd, linesAboveCursor(output, screen.rows, screen.columns, columns));
    this.apply({ kind: "resize", columns, height });
  }

  /** Writes the text of the events so far, and then `more`. */
  send(more = ""): void {
    const text = this.#unsent + more;
    if (!text) return;
    this.#unsent = "";
    const { output } = this;
    if (this.hasRegion) this.#watchdog?.arm();
    this.#sentAt ??= systemClock();
    // A broken meter must not break the job.
    attempt(() => (this.screen.isPinned && output.writeWhole ? output.writeWhole(text) : output.write(text)));
    this.noteOurWrite();
  }

  /** Tells our own write from a later one by another program. */
  noteOurWrite(): void {
    this.#sentAt ??= systemClock();
    if (!this.watch || !this.output.writableNeedDrain) this.#noteArrival();
  }

  /** Call it once all our text has been written. */
  settle(): void {
    this.#noteArrival();
    if (!this.hasRegion) this.#watchdog?.disarm();
  }

  get hasRegion(): boolean {
    return this.screen.isPinned && this.screen.rows.length > 0;
  }

  #noteArrival(): void {
    const sentAt = this.#sentAt;
    this.#sentAt = undefined;
    if (sentAt === undefined || !this.watch) return;
    this.watch.forgetWrites();
    // Only a frame that goes up from the cursor's row can destroy a line.
    const goesUp = !this.screen.isPinned && restingRow(this.screen.rows) > 0;
    if (goesUp && systemClock() - sentAt > LONGEST_BLIND_SECONDS) this.apply({ kind: "other text", mayPin: false });
  }
}
