import { fstatSync, futimesSync } from "node:fs";
import { attempt } from "./attempt.js";
import { systemClock } from "./clock.js";
import { kindOf } from "./file-kind.js";
import {
  ancestors,
  blocksSignal,
  descriptorTarget,
  descriptorTargets,
  groupMembers,
  isReadingTerminal,
  processStat,
  signalAction,
} from "./proc.js";
import { isControllingTerminal, isDevTty } from "./terminal.js";
import { modeReader, type TerminalModes } from "./terminal-modes.js";

/** Linux moves a terminal's modification time on a write only if it is 8 s or more behind. */
const SET_BACK_SECONDS = 20;
/** Asking costs as much as a frame, and it takes longer than this to stop a job and send it to the background. */
const FOREGROUND_SECONDS = 0.05;
const SIGWINCH = 28;

/** What other programs are doing with a terminal. */
export class TerminalWatch {
  /** Whether `wasWritten` can tell. That takes Linux, and a terminal of the user's own. */
  seesWrites: boolean;
  readonly #fd: number;
  #accessedAt = Date.now() / 1000;
  #inForegroundAt = -Infinity;
  #isInPipeline: boolean | undefined;
  #readModes: (() => TerminalModes) | undefined;

  constructor(fd: number) {
    this.#fd = fd;
    this.seesWrites = process.platform === "linux" && attempt(() => isDevTty(fd)) === false;
  }

  get #modes(): TerminalModes {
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

  /** Whether the echo is off, as for a password, or another stage of our pipeline is waiting for a typed line. */
  isAwaitingAnswer(): boolean {
    return !this.#modes.echoes || groupMembers().some(isReadingTerminal);
  }

  /** Whether another stage of our pipeline, such as a pager, has made the whole window its own. Linux only. */
  isScreenTaken(): boolean {
    this.#isInPipeline ??= kindOf(0) === "pipe" || kindOf(1) === "pipe";
    if (!this.#isInPipeline || this.#modes.isLineMode) return false;
    const terminal = descriptorTarget("self", this.#fd);
    const above = ancestors();
    return groupMembers().some((pid) => !above.includes(pid) && fillsWindow(pid, terminal));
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
      isControllingTerminal(this.#fd) && (!this.#modes.isLineMode || isReadingTerminal(stat.foregroundGroup) !== false)
    );
  }
}

/**
 * A program that fills the window writes to the terminal, and follows its size. So does sudo, but only to pass the size
 * on to a terminal that it has made for its command.
 */
function fillsWindow(pid: number, terminal: string | undefined): boolean {
  if (signalAction(pid, SIGWINCH) !== "caught" && !blocksSignal(pid, SIGWINCH)) return false;
  const targets = descriptorTargets(pid);
  if (targets.some((target) => target.endsWith("/ptmx"))) return false;
  return descriptorTarget(pid, 1) === terminal || targets.includes("/dev/tty");
}
