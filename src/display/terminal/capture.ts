import { isTerminal, sharesTerminal } from "../../system/terminal.js";
import type { SharedOutput } from "../shared-output.js";

/** Takes the bars off the terminal around each of the program's own writes to it. The writes themselves are unchanged. */
export class ConsoleCapture {
  #users = 0;
  #undo: (() => void)[] = [];

  /** `terminal` is stderr's, or stdout's if stderr is none. Returns the way to stop. */
  start(terminal: SharedOutput): () => void {
    if (this.#users++ === 0) {
      if (sharesTerminal(1) || !isTerminal(2)) this.#undo.push(wrapWrite(process.stdout, terminal));
      if (isTerminal(2)) this.#undo.push(wrapWrite(process.stderr, terminal));
    }
    return () => {
      if (--this.#users === 0) for (const restore of this.#undo.splice(0)) restore();
    };
  }
}

function wrapWrite(stream: NodeJS.WriteStream, terminal: SharedOutput): () => void {
  const own = Object.getOwnPropertyDescriptor(stream, "write");
  const original = stream.write;
  // A worker thread's stream only hands its text to the main thread.
  let isActive = stream.isTTY;
  function write(this: unknown, ...args: unknown[]): boolean {
    if (!isActive) return Reflect.apply(original, this, args);
    const [chunk] = args;
    terminal.hold();
    try {
      return Reflect.apply(original, this, args);
    } finally {
      terminal.release(typeof chunk === "string" || chunk instanceof Uint8Array ? chunk : "");
    }
  }
  stream.write = write;
  return () => {
    isActive = false;
    // Whoever wrapped it after us still calls ours.
    if (stream.write !== write) return;
    if (own) Object.defineProperty(stream, "write", own);
    else Reflect.deleteProperty(stream, "write");
  };
}
