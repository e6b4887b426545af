import type { Snapshot } from "../progress/snapshot.js";
import type { Display, Look, Output } from "./display.js";
import type { RowLease } from "./row-lease.js";

const TRAILING_ESCAPES = /(?:\x1b\[[\d;:?]*[a-z]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|\r)+$/i;
const TAIL_LENGTH = 128;

/** A display that shares its output with other text, and never draws into the middle of that text's lines. */
export class Surface implements Display {
  protected readonly output: Output;
  #holds = 0;
  #midLine = false;

  constructor(output: Output) {
    this.output = output;
  }

  /** A bare surface shows no bars, and still prints. */
  show(_snapshot: Snapshot, _look: Look): boolean {
    return false;
  }

  /** Keeps the lease told where the bar's row is. Whole lines need no place. */
  lend(_id: string, _lease: RowLease): void {}

  /** Step aside for other text, until `release`. */
  hold(): void {
    if (this.#holds++ === 0) this.withdraw();
  }

  /** Resolves once a `hold` has taken effect, which for a screen that another process owns takes a moment. */
  async cleared(): Promise<void> {}

  /** `written` is the other text, or its end. */
  release(written: string | Uint8Array): void {
    this.#holds--;
    const tail = tailOf(written).replace(TRAILING_ESCAPES, "");
    if (tail) this.#midLine = !tail.endsWith("\n");
    if (this.#holds === 0) this.restore();
  }

  /** Write whole lines above the bars. */
  print(lines: string): void {
    this.pass(this.freshLine() + lines);
  }

  /** Write someone's text above the bars, as it is. */
  pass(text: string | Buffer): void {
    this.hold();
    this.send(text.toString());
    this.release(text);
  }

  /** Offers text that is about to be written to the terminal. True means that it was taken, and will be printed. */
  divert(_text: string | Uint8Array): boolean {
    return false;
  }

  /** Stop sharing the output with other processes. */
  async leave(): Promise<void> {}

  get isMidLine(): boolean {
    return this.#midLine;
  }

  get held(): boolean {
    return this.#holds > 0;
  }

  /** Whether a frame that can wait should be drawn now. */
  protected get ready(): boolean {
    return !this.held && !this.#midLine && !this.output.writableNeedDrain;
  }

  /** Ends someone's half line, for text that can't wait. */
  protected freshLine(): string {
    const wasMidLine = this.#midLine;
    this.#midLine = false;
    return wasMidLine ? "\n" : "";
  }

  protected send(text: string): void {
    try {
      if (text) this.output.write(text);
    } catch {
      // A broken meter must not break the job.
    }
  }

  protected withdraw(): void {}
  protected restore(): void {}
}

/** As much of a text as `release` needs. */
export function tailOf(written: string | Uint8Array): string {
  return typeof written === "string"
    ? written.slice(-TAIL_LENGTH)
    : String.fromCharCode(...written.subarray(-TAIL_LENGTH));
}
