import { write, writeSync } from "node:fs";
import { isTerminal, TerminalSize, terminalRewraps } from "../system/terminal.js";
import type { Output } from "./display.js";

const RETRY_MS = { first: 1, longest: 200 };

/** The descriptor to write to, and whether that must happen off this thread because it can block. */
export interface Route {
  fd: number;
  offThread: boolean;
}

/** Text to a descriptor, without `process.stderr`, which would make a shared pipe non-blocking. Never throws. */
export class DescriptorOutput implements Output {
  readonly isTTY: boolean;
  readonly rewraps = terminalRewraps(process.env);
  /** Bytes that are waiting to be written. */
  backlog = 0;
  /** Bytes written so far. */
  delivered = 0;
  /** The code of the error that ended its writing. */
  failure: string | undefined;
  readonly #route: Route;
  readonly #size: TerminalSize | undefined;
  readonly #queue: Uint8Array[] = [];
  #retryMs = RETRY_MS.first;
  #retry: NodeJS.Timeout | undefined;
  #inFlight = false;

  constructor(fd: number, route: Route = { fd, offThread: false }) {
    this.isTTY = isTerminal(fd);
    this.#size = this.isTTY ? new TerminalSize(fd) : undefined;
    this.#route = route;
  }

  get columns(): number | undefined {
    return this.#size?.columns;
  }

  get rows(): number | undefined {
    return this.#size?.rows;
  }

  get writableNeedDrain(): boolean {
    this.#flush();
    return this.backlog > 0;
  }

  write(text: string | Uint8Array): void {
    if (this.failure || text.length === 0) return;
    // A Windows console reads bytes in its own code page; only Node's stream converts them.
    if (process.platform === "win32" && this.isTTY) return void windowsConsoleWrite?.(text);
    const bytes = Buffer.from(text);
    this.#queue.push(bytes);
    this.backlog += bytes.length;
    this.#flush();
  }

  #flush(): void {
    const { fd, offThread } = this.#route;
    for (let bytes = this.#queue[0]; bytes && !this.#inFlight; bytes = this.#queue[0]) {
      if (offThread) {
        this.#inFlight = true;
        write(fd, bytes, (error, written) => {
          this.#inFlight = false;
          if (this.#settle(error, written)) this.#flush();
        });
        return;
      }
      try {
        this.#settle(null, writeSync(fd, bytes));
      } catch (error) {
        this.#settle(error as NodeJS.ErrnoException, 0);
        return;
      }
    }
  }

  /** Returns whether the next write can follow at once. */
  #settle(error: NodeJS.ErrnoException | null, written: number): boolean {
    if (error?.code === "EAGAIN") {
      clearTimeout(this.#retry);
      this.#retry = setTimeout(() => this.#flush(), this.#retryMs).unref();
      this.#retryMs = Math.min(this.#retryMs * 2, RETRY_MS.longest);
    } else if (error) {
      this.failure = error.code ?? "EIO";
      this.#queue.length = 0;
      this.backlog = 0;
    } else {
      const rest = this.#queue.shift()?.subarray(written);
      if (rest?.length) this.#queue.unshift(rest);
      this.backlog -= written;
      this.delivered += written;
      this.#retryMs = RETRY_MS.first;
    }
    return !error;
  }
}

// Bound now, before anything can wrap it.
const windowsConsoleWrite =
  process.platform === "win32" && isTerminal(2) ? process.stderr.write.bind(process.stderr) : undefined;
