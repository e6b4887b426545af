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
import { after } from "./timers.js";

/** Linux moves a terminal's modification time on a write only if it is 8 s or more behind. */
const SET_BACK_SECONDS = 20;
/** Asking costs as much as a frame, and it takes longer than this to stop a job and send it to the background. */
const FOREGROUND_SECONDS = 0.05;
/** Our own last write has to reach the terminal first. */
const REPAINT_DELAY_MS = 20;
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

  /**
   * Whether another process of our job, such as a pager, has made the whole window its own. Linux only. It matters in a
   * pipeline and to pinned bars, and the answer costs too much to ask for otherwise.
   */
  isScreenTaken(isPinned: boolean): boolean {
    this.#isInPipeline ??= kindOf(0) === "pipe" || kindOf(1) === "pipe";
    if (process.platform !== "linux" || !(isPinned || this.#isInPipeline) || this.#modes.isLineMode) return false;
    return this.#fullScreenPrograms().length > 0;
  }

  /** Has those programs draw their screens again, as they do after a resize. */
  askForRepaint(): void {
    after(REPAINT_DELAY_MS, () => {
      for (const pid of this.#fullScreenPrograms()) attempt(() => process.kill(pid, "SIGWINCH"));
    });
  }

  /** Where that can't be told, as without /proc, a job counts as in the foreground. */
  isInForeground(): boolean {
    return this.#otherForegroundGroup() === undefined;
  }

  /** Whether we are a background job while someone types at the shell's prompt, or in an editor. Linux only. */
  isForegroundTakingInput(): boolean {
    const group = this.#otherForegroundGroup();
    return group !== undefined && (!this.#modes.isLineMode || isReadingTerminal(group) !== false);
  }

  /** The process group that has the terminal, unless it is ours. */
  #otherForegroundGroup(): number | undefined {
    if (systemClock() - this.#inForegroundAt < FOREGROUND_SECONDS) return undefined;
    const stat = processStat("self");
    const isAnother = stat && stat.foregroundGroup > 0 && stat.foregroundGroup !== stat.group;
    if (isAnother && isControllingTerminal(this.#fd)) return stat.foregroundGroup;
    this.#inForegroundAt = systemClock();
    return undefined;
  }

  #fullScreenPrograms(): number[] {
    const terminal = descriptorTarget("self", this.#fd);
    const above = ancestors();
    return groupMembers().filter((pid) => !above.includes(pid) && fillsWindow(pid, terminal));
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
