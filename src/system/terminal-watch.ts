import { fstatSync, futimesSync } from "node:fs";
import { attempt } from "./attempt.js";
import { systemClock } from "./clock.js";
import { groupMembers, isReadingTerminal, processStat } from "./proc.js";
import { isControllingTerminal, isDevTty } from "./terminal.js";
import { modeReader, type TerminalModes } from "./terminal-modes.js";

/** Linux moves a terminal's modification time on a write only if it is 8 s or more behind. */
const SET_BACK_SECONDS = 20;
/** Asking costs as much as a frame, and it takes longer than this to stop a job and send it to the background. */
const FOREGROUND_SECONDS = 0.05;

/** What other programs are doing with a terminal. */
export class TerminalWatch {
  /** Whether `wasWritten` can tell. That takes Linux, and a terminal of the user's own. */
  seesWrites: boolean;
  readonly #fd: number;
  #accessedAt = Date.now() / 1000;
  #inForegroundAt = -Infinity;
  #readModes: (() => TerminalModes) | undefined;

  constructor(fd: number) {
    this.#fd = fd;
    this.seesWrites = process.platform === "linux" && attempt(() => isDevTty(fd)) === false;
  }

  get modes(): TerminalModes {
    this.#readModes ??= modeReader(this.#fd);
    return this.#readModes();
  }

  /** Whether anyone has written to it since any process last called `forgetWrites`. */
  wasWritten(): boolean {
    const stats = this.seesWrites ? attempt(() => fstatSync(this.#fd)) : undefined;
    if (!stats) return false;
    this.#accessedAt = stats.atimeMs / 1000;
    return stats.ctimeMs - stats.mtimeMs < (SET_BACK_SECONDS * 1000) / 2;
  }

  /** Sets the terminal's modification time back, so that the next write to it shows. */
  forgetWrites(): void {
    if (!this.seesWrites) return;
    try {
      futimesSync(this.#fd, this.#accessedAt, Date.now() / 1000 - SET_BACK_SECONDS);
    } catch {
      this.seesWrites = false;
    }
  }

  /** Whether another stage of our pipeline seems to be waiting for a typed line. Linux only. */
  isJobReading(): boolean {
    const stat = processStat("self");
    return stat !== undefined && groupMembers(stat.group).some(isReadingTerminal);
  }

  /** Whether we are a background job while someone types at the shell's prompt, or in an editor. Linux only. */
  isForegroundTakingInput(): boolean {
    if (systemClock() - this.#inForegroundAt < FOREGROUND_SECONDS) return false;
    const stat = processStat("self");
    if (!stat || stat.foregroundGroup <= 0 || stat.foregroundGroup === stat.group) {
      this.#inForegroundAt = systemClock();
      return false;
    }
    return (
      isControllingTerminal(this.#fd) && (!this.modes.isLineMode || isReadingTerminal(stat.foregroundGroup) !== false)
    );
  }
}
