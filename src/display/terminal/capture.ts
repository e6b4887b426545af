import { isTerminal, sharesTerminal } from "../../system/terminal.js";
import type { Terminal } from "./terminal.js";

const CONSOLE_METHODS = {
  stdout: ["log", "info", "debug", "dir", "table", "group", "count", "timeLog", "timeEnd"],
  stderr: ["error", "warn", "trace", "assert"],
} as const;
type ConsoleMethod = (typeof CONSOLE_METHODS)[keyof typeof CONSOLE_METHODS][number];

/** Takes the bars off the terminal around each of the program's own writes to it. The writes themselves are unchanged. */
export class ConsoleCapture {
  #users = 0;
  #undo: (() => void)[] = [];

  /** `terminal` is stderr's, or stdout's if stderr is none. Returns the way to stop. */
  start(terminal: Terminal): () => void {
    this.#users++;
    if (this.#users === 1) {
      if (sharesTerminal(1) || !isTerminal(2)) this.#wrap("stdout", terminal);
      if (isTerminal(2)) this.#wrap("stderr", terminal);
    }
    return () => {
      this.#users--;
      if (this.#users === 0) for (const restore of this.#undo.splice(0)) restore();
    };
  }

  #wrap(name: "stdout" | "stderr", terminal: Terminal): void {
    this.#undo.push(wrapWrite(process[name], terminal));
    // The consoles of Bun and Deno write to the descriptor themselves.
    if (process.versions.bun || process.versions.deno)
      for (const method of CONSOLE_METHODS[name]) this.#undo.push(wrapConsole(method, terminal));
  }
}

function wrapConsole(method: ConsoleMethod, terminal: Terminal): () => void {
  const original: (...args: never[]) => void = console[method];
  let isActive = true;
  const wrapper = (...args: unknown[]): void => {
    const write = (): void => Reflect.apply(original, console, args);
    if (isActive) terminal.withTurn(method === "assert" || method === "group" ? "" : "\n", write);
    else write();
  };
  console[method] = wrapper;
  return () => {
    isActive = false;
    if (console[method] === wrapper) Object.assign(console, { [method]: original });
  };
}

function wrapWrite(stream: NodeJS.WriteStream, terminal: Terminal): () => void {
  const own = Object.getOwnPropertyDescriptor(stream, "write");
  const original = stream.write;
  // A worker thread's stream only hands its text to the main thread.
  let isActive = stream.isTTY;
  function write(this: unknown, ...args: unknown[]): boolean {
    const [chunk] = args;
    const text = typeof chunk === "string" || ArrayBuffer.isView(chunk) ? (chunk as Uint8Array) : "";
    const isWholeLine = text.at(-1) === "\n" || text.at(-1) === 10;
    const passOn = (): boolean => Reflect.apply(original, this, args);
    if (!isActive) return passOn();
    return isWholeLine ? terminal.withLineTurn(passOn) : terminal.withTurn(text, passOn);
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
