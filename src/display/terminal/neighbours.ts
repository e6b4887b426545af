import { systemClock } from "../../system/clock.js";
import { TerminalWatch } from "../../system/terminal-watch.js";

/** While others keep writing, each of our frames stays behind as a stale row, so they come only this often. */
const NOISY_FRAME_SECONDS = 1;
/** A program that wrote this recently is likely to write again. */
const NOISY_SECONDS = 3;
const LONGEST_BLIND_SECONDS = { noisy: 0.001, quiet: 0.1 };

/** The other programs on a terminal, and whether a frame would get in their way. */
export class Neighbours {
  readonly watch: TerminalWatch;
  /** The last frame was held back for a prompt. */
  isPrompting = false;
  /** Look for a prompt even where no write was seen. The command does; it costs the library too much. */
  expectsPrompts = false;
  #hasDrawn = false;
  #writtenAt = -Infinity;
  #drawnAt = -Infinity;
  #count: number | undefined;

  constructor(fd: number) {
    this.watch = new TerminalWatch(fd);
  }

  get isNoisy(): boolean {
    return systemClock() - this.#writtenAt < NOISY_SECONDS;
  }

  /** Whether any has written since the last look. */
  haveWritten(): boolean {
    if (!this.watch.wasWritten()) return false;
    this.watch.forgetWrites();
    if (this.#hasDrawn) this.#writtenAt = systemClock();
    return true;
  }

  /** A write that comes while we write our own frame can't be seen. True if that took too long to trust to luck. */
  mayHaveMissedText(seconds: number): boolean {
    return seconds > LONGEST_BLIND_SECONDS[this.isNoisy ? "noisy" : "quiet"];
  }

  /**
   * `count` is the sum of the bars' counts. `hasJustWritten`: another program wrote since the last look.
   * `hasWritten`: it did since the last frame.
   */
  allowsFrame(
    count: number,
    { hasJustWritten, hasWritten }: { hasJustWritten: boolean; hasWritten: boolean },
  ): boolean {
    const hasMoved = this.#count !== undefined && count !== this.#count;
    this.#count = count;
    // The rest of its line may be coming, or it may be about to turn the echo off.
    if (hasJustWritten && systemClock() - this.#drawnAt < NOISY_FRAME_SECONDS) return false;
    const mayHaveAsked = this.expectsPrompts ? hasWritten || !this.watch.seesWrites : hasWritten && this.#hasDrawn;
    // A prompt holds up the job. If the count moves, a script has merely turned the echo off.
    this.isPrompting =
      mayHaveAsked && !hasMoved && (!this.watch.modes.echoes || (hasWritten && this.watch.isJobReading()));
    if (this.isPrompting) return false;
    this.#hasDrawn = true;
    this.#drawnAt = systemClock();
    return true;
  }
}
