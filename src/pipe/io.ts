import { read, readSync, write, writeSync } from "node:fs";
import type { Side } from "./tally.js";

type Eventually<Value> = Value | Promise<Value>;

/** The system calls that a copy needs. */
export interface Io {
  read(fd: number, buffer: Buffer, length: number): Eventually<number>;
  write(fd: number, bytes: Buffer): Eventually<number>;
  sleep(ms: number): Eventually<unknown>;
}

/** A read or write that failed. */
export class CopyError extends Error {
  constructor(
    readonly side: Side,
    readonly code: string,
  ) {
    super(`${side}: ${code}`);
  }
}

const LONGEST_NAP_MS = 100;
const neverNotified = new Int32Array(new SharedArrayBuffer(4));

/** Leaves the thread free to draw and to handle signals. */
export const asyncIo: Io = {
  read: (fd, buffer, length) =>
    new Promise((resolve, reject) =>
      read(fd, buffer, 0, length, null, (error, n) => (error ? reject(error) : resolve(n))),
    ),
  write: (fd, bytes) =>
    new Promise((resolve, reject) => write(fd, bytes, (error, n) => (error ? reject(error) : resolve(n)))),
  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
};

/** Twice as fast, for a thread that has nothing else to do. */
export const blockingIo: Io = {
  read: (fd, buffer, length) => readSync(fd, buffer, 0, length, null),
  write: (fd, bytes) => writeSync(fd, bytes),
  sleep: (ms) => Atomics.wait(neverNotified, 0, 0, ms),
};

/** Returns 0 at the end of the input. */
export async function readSome(io: Io, fd: number, buffer: Buffer, length: number): Promise<number> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await io.read(fd, buffer, length);
    } catch (error) {
      // How Windows reports the end of a pipe.
      if ((error as NodeJS.ErrnoException).code === "EOF") return 0;
      await napOrThrow(io, error, "input", attempt);
    }
  }
}

export async function writeAll(io: Io, fd: number, bytes: Buffer): Promise<void> {
  for (let written = 0, attempt = 0; written < bytes.length; ) {
    try {
      written += await io.write(fd, written ? bytes.subarray(written) : bytes);
      attempt = 0;
    } catch (error) {
      await napOrThrow(io, error, "output", attempt++);
    }
  }
}

/** A descriptor may arrive non-blocking. Naps start short, for speed, and grow, so that waiting costs no CPU. */
function napOrThrow(io: Io, error: unknown, side: Side, attempt: number): Eventually<unknown> {
  const { code = "EIO" } = error as NodeJS.ErrnoException;
  if (code !== "EAGAIN" && code !== "EINTR") throw new CopyError(side, code);
  return io.sleep(Math.min(0.05 * 1.5 ** attempt, LONGEST_NAP_MS));
}
