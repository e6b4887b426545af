import { attempt } from "../../system/attempt.js";
import { systemClock } from "../../system/clock.js";
import { isTerminal, sharesTerminal } from "../../system/terminal.js";
import { after } from "../../system/timers.js";
import type { SharedOutput } from "../shared-output.js";

/** This many writes in this time are a flood. A turn at a shared terminal costs ten times as much as a write. */
const FLOOD = { writes: 8, seconds: 0.01 };
/** In a flood the bars stay off the screen for this long at a time, so that lines need no turn. */
const CLEAR_SECONDS = 0.06;
const WRITE_SECONDS = 0.01;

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
  start(terminal: SharedOutput): () => void {
    if (this.#users++ === 0) {
      if (sharesTerminal(1) || !isTerminal(2)) this.#wrap("stdout", terminal);
      if (isTerminal(2)) this.#wrap("stderr", terminal);
    }
    return () => {
      if (--this.#users === 0) for (const restore of this.#undo.splice(0)) restore();
    };
  }

  #wrap(name: "stdout" | "stderr", terminal: SharedOutput): void {
    this.#undo.push(wrapWrite(process[name], terminal));
    // The consoles of Bun and Deno write to the descriptor themselves.
    if (process.versions.bun || process.versions.deno)
      for (const method of CONSOLE_METHODS[name]) this.#undo.push(wrapConsole(method, terminal));
  }
}

function wrapConsole(method: ConsoleMethod, terminal: SharedOutput): () => void {
  const original: (...args: never[]) => void = console[method];
  let isActive = true;
  const wrapper = (...args: unknown[]): void => {
    const wasActive = isActive;
    if (wasActive) terminal.hold();
    try {
      Reflect.apply(original, console, args);
    } finally {
      if (wasActive) terminal.release(method === "assert" || method === "group" ? "" : "\n");
    }
  };
  console[method] = wrapper;
  return () => {
    isActive = false;
    if (console[method] === wrapper) Object.assign(console, { [method]: original });
  };
}

function wrapWrite(stream: NodeJS.WriteStream, terminal: SharedOutput): () => void {
  const own = Object.getOwnPropertyDescriptor(stream, "write");
  const original = stream.write;
  // A worker thread's stream only hands its text to the main thread.
  let isActive = stream.isTTY;
  let burst = { writes: 0, since: 0 };
  const isFlood = (): boolean => {
    if (systemClock() - burst.since > FLOOD.seconds) burst = { writes: 0, since: systemClock() };
    if (++burst.writes < FLOOD.writes) return false;
    after(CLEAR_SECONDS * 1000 + 1, () => attempt(() => terminal.redraw(false)));
    return true;
  };
  function write(this: unknown, ...args: unknown[]): boolean {
    const [chunk] = args;
    const text = typeof chunk === "string" || ArrayBuffer.isView(chunk) ? (chunk as Uint8Array) : "";
    const isWholeLine = text.at(-1) === "\n" || text.at(-1) === 10;
    if (!isActive || (isWholeLine && terminal.skipTurn(WRITE_SECONDS))) return Reflect.apply(original, this, args);
    terminal.hold();
    try {
      return Reflect.apply(original, this, args);
    } finally {
      terminal.release(text, isWholeLine && terminal.lock && isFlood() ? CLEAR_SECONDS : 0);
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
