import { closeSync, readSync } from "node:fs";
import { type Libc, linuxLibc } from "../../system/libc.js";
import type { Side } from "./tally.js";

/** Larger pipes are no faster, and all of a user's pipes share a quota of 64 MiB. */
const PIPE_SIZE = 256 * 1024;
const [F_SETPIPE_SZ, F_GETPIPE_SZ] = [1031, 1032];
const POLL_EVENTS = { input: 1, output: 4 };
const [POLLERR, POLLHUP] = [8, 16];
const O_CLOEXEC = 0o2000000;
const POLL_MS = 50;
const FIONREAD = process.arch === "ppc64" ? 0x4004667f : 0x541b;
const SPLICE_F_NONBLOCK = 2;
const [EINTR, EAGAIN] = [4, 11];

let pipes: LinuxPipes | undefined;

/** Loaded on first need, since a short copy can do without. undefined off Linux, or without koffi. */
export function linuxPipes(): LinuxPipes | undefined {
  const libc = linuxLibc();
  pipes ??= libc && new LinuxPipes(libc);
  return pipes;
}

/** Linux's calls for pipes that Node lacks. Where the kernel refuses one, reading and writing still work. */
export class LinuxPipes {
  readonly #libc: Libc;
  /** One `struct pollfd`. */
  readonly #watched = new Int32Array(2);
  readonly #answer = new Int32Array(1);

  constructor(libc: Libc) {
    this.#libc = libc;
  }

  /** Larger pipes mean fewer switches between the processes on either end. Returns the size, or 0 if it is no pipe. */
  grow(fd: number): number {
    const size = this.#libc.fcntl(fd, F_GETPIPE_SZ, 0);
    return Math.max(0, size, size > 0 && size < PIPE_SIZE ? this.#libc.fcntl(fd, F_SETPIPE_SZ, PIPE_SIZE) : 0);
  }

  /** A write that returns -1 if it fails. Node's would throw whenever the pipe is full, which costs more than writing. */
  write(fd: number, bytes: Buffer): number {
    return this.#libc.write(fd, bytes, bytes.length);
  }

  /** How many bytes lie unread in the pipe. */
  unread(fd: number): number {
    return this.#libc.ioctl(fd, FIONREAD, this.#answer) < 0 ? 0 : (this.#answer[0] ?? 0);
  }

  hasReader(fd: number): boolean {
    return (this.#events(fd, "output", 0) & POLLERR) === 0;
  }

  /** What still lies in a pipe whose writers have all gone. Nothing is taken out of it. undefined if more may come. */
  lastBytes(fd: number): Buffer | undefined {
    if ((this.#events(fd, "input", 0) & POLLHUP) === 0) return undefined;
    const bytes = Buffer.allocUnsafe(this.unread(fd));
    if (bytes.length === 0) return bytes;
    const ends = new Int32Array(2);
    if (this.#libc.pipe2(ends, O_CLOEXEC) < 0) return undefined;
    const [readEnd = -1, writeEnd = -1] = ends;
    try {
      this.#libc.fcntl(writeEnd, F_SETPIPE_SZ, this.#libc.fcntl(fd, F_GETPIPE_SZ, 0));
      const isCopied = this.#libc.tee(fd, writeEnd, bytes.length, SPLICE_F_NONBLOCK) === bytes.length;
      return isCopied && readSync(readEnd, bytes) === bytes.length ? bytes : undefined;
    } finally {
      closeSync(readEnd);
      closeSync(writeEnd);
    }
  }

  /** Blocks until a read or write would not, and calls `onWait` every 50 ms meanwhile. */
  waitUntilReady(fd: number, side: Side, onWait: () => void): void {
    while (this.#events(fd, side, POLL_MS) === 0) onWait();
  }

  /** Moves bytes without copying them. Returns how many, 0 at the end of the input, or undefined if it would block. */
  splice(input: number, output: number, length: number): number | undefined {
    const moved = this.#libc.splice(input, null, output, null, length, SPLICE_F_NONBLOCK);
    if (moved >= 0) return moved;
    if ([EAGAIN, EINTR].includes(this.#libc.errno())) return undefined;
    throw new Error("splice was refused");
  }

  /** What poll reports for the descriptor: 0 if the time ran out, or a signal came. */
  #events(fd: number, side: Side, timeoutMs: number): number {
    // The second number holds two shorts: the events asked for, and those that happened.
    this.#watched[0] = fd;
    this.#watched[1] = POLL_EVENTS[side];
    if (this.#libc.poll(this.#watched, 1, timeoutMs) < 0 && this.#libc.errno() !== EINTR) return POLL_EVENTS[side];
    return (this.#watched[1] ?? 0) >>> 16;
  }
}
