import { write, writeSync } from "node:fs";
import { atExit } from "../system/at-exit.js";
import { sleepSync } from "../system/clock.js";
import { isTerminal, isTmux, TerminalSize, terminalRewraps } from "../system/terminal.js";
import { after } from "../system/timers.js";
import type { Output } from "./display.js";

const RETRY_MS = { first: 1, longest: 200 };

/** How text gets to the descriptor. */
export interface Route {
  fd: number;
  /** Write from another thread, since a write may block. */
  offThread?: boolean;
  /** At exit, wait for a full pipe until it has taken nothing for this many seconds. */
  patienceAtExit?: number;
}

/** Text to a descriptor, without `process.stderr`, which would make a shared pipe non-blocking. Never throws. */
export class DescriptorOutput implements Output {
  readonly isTTY: boolean;
  readonly rewraps = terminalRewraps(process.env);
  readonly isTmux = isTmux(process.env);
  readonly terminalFd: number | undefined;
  /** Bytes that are waiting to be written. */
  backlog = 0;
  /** The code of the error that ended its writing. */
  failure: string | undefined;
  readonly #route: Route;
  readonly #size: TerminalSize | undefined;
  /** A Windows console reads bytes in its own code page; only Node's stream converts them. */
  readonly #writeToConsole: ((text: string | Uint8Array) => unknown) | undefined;
  /** `fd` is set for text that has to go there in one blocking write. */
  readonly #queue: { bytes: Uint8Array; fd?: number }[] = [];
  #onDrained: (() => void) | undefined;
  #retryMs = RETRY_MS.first;
  #cancelRetry: (() => void) | undefined;
  #inFlight = false;
  #delivered = 0;

  constructor(fd: number, route: Route) {
    this.isTTY = isTerminal(fd);
    this.#size = this.isTTY ? new TerminalSize(fd) : undefined;
    this.#route = route;
    this.terminalFd = this.isTTY && process.platform !== "win32" ? fd : undefined;
    if (process.platform === "win32" && this.isTTY) {
      const stream = fd === 1 ? process.stdout : process.stderr;
      // Bound now, before the console capture wraps it.
      this.#writeToConsole = stream.write.bind(stream);
    }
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
    this.#enqueue(text);
  }

  /** A non-blocking write may stop halfway on a busy terminal, and let another program's text into the middle. */
  writeWhole(text: string): void {
    this.#enqueue(text, this.terminalFd === this.#route.fd ? undefined : this.terminalFd);
  }

  /** Replaces an earlier callback that is still waiting. */
  whenDrained(callback: () => void): void {
    this.#onDrained = callback;
    this.#flush();
  }

  /**
   * The sleeps, in milliseconds, of a wait until `isDone`. They end early once nothing has been taken for `patience`
   * seconds. That is counted in sleeps, so that time for which the process was stopped doesn't use it up.
   */
  *sleepsWhileMoving(patience: number, isDone: () => boolean): Generator<number> {
    let stuckMs = 0;
    while (!isDone() && stuckMs < patience * 1000) {
      const before = this.#delivered;
      const sleepMs = Math.min(1 + stuckMs / 4, 100);
      yield sleepMs;
      this.#flush();
      stuckMs = this.#delivered === before ? stuckMs + sleepMs : 0;
    }
  }

  #enqueue(text: string | Uint8Array, fd?: number): void {
    if (this.failure || text.length === 0) return;
    if (this.#writeToConsole) {
      this.#writeToConsole(text);
      return;
    }
    const bytes = Buffer.from(text);
    this.#queue.push({ bytes, fd });
    this.backlog += bytes.length;
    this.#flush();
    // No timer fires once the process is exiting.
    if (Reflect.get(process, "_exiting")) this.#flushAtExit();
  }

  #flush(): void {
    for (let next = this.#queue[0]; next && !this.#inFlight; next = this.#queue[0]) {
      const { bytes, fd = this.#route.fd } = next;
      if (this.#route.offThread || next.fd !== undefined) {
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
        if (!this.#settle(error as NodeJS.ErrnoException, 0)) return;
      }
    }
    if (this.backlog > 0) return;
    const callback = this.#onDrained;
    this.#onDrained = undefined;
    callback?.();
  }

  /** Returns false if the rest has to wait. */
  #settle(error: NodeJS.ErrnoException | null, written: number): boolean {
    if (error?.code === "EAGAIN") {
      if (!this.#cancelRetry && this.#route.patienceAtExit) atExit("flush", () => this.#flushAtExit());
      this.#cancelRetry?.();
      this.#cancelRetry = after(this.#retryMs, () => this.#flush());
      this.#retryMs = Math.min(this.#retryMs * 2, RETRY_MS.longest);
      return false;
    }
    if (error) this.#fail(error.code ?? "EIO");
    else {
      const first = this.#queue.shift();
      if (first && written < first.bytes.length)
        this.#queue.unshift({ ...first, bytes: first.bytes.subarray(written) });
      this.backlog -= written;
      this.#delivered += written;
      this.#retryMs = RETRY_MS.first;
    }
    return true;
  }

  #flushAtExit(): void {
    const { patienceAtExit } = this.#route;
    if (!patienceAtExit) return;
    for (const ms of this.sleepsWhileMoving(patienceAtExit, () => !this.writableNeedDrain)) sleepSync(ms);
    if (this.backlog > 0) this.#fail("EAGAIN");
  }

  #fail(code: string): void {
    this.failure = code;
    this.#queue.length = 0;
    this.backlog = 0;
  }
}
