import { write, writeSync } from "node:fs";
import { sleepSync, systemClock } from "../system/clock.js";
import { isTerminal, TerminalSize, terminalRewraps } from "../system/terminal.js";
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
  readonly terminalFd: number | undefined;
  /** Bytes that are waiting to be written. */
  backlog = 0;
  /** Bytes written so far. */
  delivered = 0;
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

  #enqueue(text: string | Uint8Array, fd?: number): void {
    if (this.failure || text.length === 0) return;
    if (this.#writeToConsole) return void this.#writeToConsole(text);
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
      if (!this.#cancelRetry && this.#route.patienceAtExit) process.once("exit", () => this.#flushAtExit());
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
      this.delivered += written;
      this.#retryMs = RETRY_MS.first;
    }
    return true;
  }

  #flushAtExit(): void {
    const { patienceAtExit } = this.#route;
    let { delivered } = this;
    for (let movedAt = systemClock(); patienceAtExit && this.writableNeedDrain; sleepSync(this.#retryMs)) {
      if (this.delivered > delivered) movedAt = systemClock();
      else if (systemClock() - movedAt > patienceAtExit) this.#fail("EAGAIN");
      delivered = this.delivered;
    }
  }

  #fail(code: string): void {
    this.failure = code;
    this.#queue.length = 0;
    this.backlog = 0;
  }
}
