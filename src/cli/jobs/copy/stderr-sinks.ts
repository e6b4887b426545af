import type { Write } from "../../../pipe/copy/loop.js";
import { isSignalled } from "../../process/exit.js";
import { stderr, whileStderrMoves } from "../../process/stderr.js";
import type { StderrUi } from "../../process/stderr-ui.js";

const LARGEST_BACKLOG = 4 * 1024 * 1024;
const PATIENCE_SECONDS = 5;

/** The second copy that --tee writes to stderr. A stuck stderr may not hold up stdout for long. */
export class Tee {
  readonly #ui: StderrUi;
  readonly #patience: number;
  #isStuck = false;
  #hasDropped = false;

  /** If this is the only copy, it is never given up. */
  constructor(ui: StderrUi, isOnlyCopy: boolean) {
    this.#ui = ui;
    this.#patience = isOnlyCopy ? Infinity : PATIENCE_SECONDS;
  }

  readonly write: Write = async (chunk) => {
    if (!(await this.#waitForRoom()) || isSignalled()) return;
    const { output } = this.#ui;
    output.hold();
    stderr.write(chunk);
    output.release(chunk);
  };

  /** Waits for the rest. Returns false if a file or pipe got less than all; what a terminal or a reader that left has missed is no loss. */
  async finish(): Promise<boolean> {
    const isDrained = await whileStderrMoves(this.#patience);
    return (
      stderr.isTTY || (isDrained && !this.#hasDropped && (!stderr.failure || ["EPIPE", "EOF"].includes(stderr.failure)))
    );
  }

  /** Once stderr is stuck, data is dropped without a wait until there is room again. */
  async #waitForRoom(): Promise<boolean> {
    const hasRoom = (): boolean => !stderr.writableNeedDrain || stderr.backlog < (stderr.isTTY ? 1 : LARGEST_BACKLOG);
    const wasStuck = this.#isStuck;
    this.#isStuck = !(await whileStderrMoves(wasStuck ? 0 : this.#patience, hasRoom));
    if (this.#isStuck && !wasStuck)
      this.#ui.log("WARNING", "stderr is not being read, so --tee leaves out some data; stdout gets all of it");
    this.#hasDropped ||= this.#isStuck;
    return !this.#isStuck;
  }
}
