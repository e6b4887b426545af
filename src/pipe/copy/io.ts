import { read, readSync, write, writeSync } from "node:fs";
import { sleep, sleepSync } from "../../system/clock.js";
import { codeOf } from "../../system/error-code.js";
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

const LONGEST_SLEEP_MS = 100;

/** Leaves the thread free to draw and to handle signals. */
export const asyncIo: Io = {
  read: (fd, buffer, length) =>
    new Promise((resolve, reject) =>
      read(fd, buffer, 0, length, null, (error, n) => (error ? reject(error) : resolve(n))),
    ),
  write: (fd, bytes) =>
    new Promise((resolve, reject) => write(fd, bytes, (error, n) => (error ? reject(error) : resolve(n)))),
  sleep,
};

/** Twice as fast, for a thread that has nothing else to do. */
export const blockingIo: Io = {
  read: (fd, buffer, length) => readSync(fd, buffer, 0, length, null),
  write: (fd, bytes) => writeSync(fd, bytes),
  sleep: sleepSync,
};

/** Returns 0 at the end of the input. */
export async function readSome(io: Io, fd: number, buffer: Buffer, length: number): Promise<number> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await io.read(fd, buffer, length);
    } catch (error) {
      // How Windows reports the end of a pipe.
      if (codeOf(error) === "EOF") return 0;
      if (!isTemporary(error)) throw new CopyError("input", codeOf(error));
      await backOff(io, attempt);
    }
  }
}

export async function writeAll(io: Io, fd: number, bytes: Buffer, onWritten?: (length: number) => void): Promise<void> {
  for (let written = 0, attempt = 0; written < bytes.length; ) {
    try {
      const length = await io.write(fd, written ? bytes.subarray(written) : bytes);
      written += length;
      onWritten?.(length);
      attempt = 0;
    } catch (error) {
      if (!isTemporary(error)) throw new CopyError("output", codeOf(error));
      await backOff(io, attempt++);
    }
  }
}

/** Runs a call on the output, and throws its failure as a CopyError. */
export function onOutput(action: () => unknown): void {
  try {
    action();
  } catch (error) {
    throw new CopyError("output", codeOf(error));
  }
}

/** A descriptor may arrive non-blocking. */
function isTemporary(error: unknown): boolean {
  return codeOf(error) === "EAGAIN" || codeOf(error) === "EINTR";
}

/** Sleeps start short, for speed, and grow, so that waiting costs no CPU. */
function backOff(io: Io, attempt: number): Eventually<unknown> {
  return io.sleep(Math.min(0.05 * 1.5 ** attempt, LONGEST_SLEEP_MS));
}

/** Reads from a stream, whatever descriptor it is asked for. */
export function streamIo(stream: AsyncIterable<Buffer>): Io {
  const chunks = stream[Symbol.asyncIterator]();
  let rest: Buffer = Buffer.alloc(0);
  return {
    ...asyncIo,
    async read(_, buffer, length) {
      if (rest.length === 0) rest = (await chunks.next()).value ?? rest;
      const copied = rest.copy(buffer, 0, 0, length);
      rest = rest.subarray(copied);
      return copied;
    },
  };
}
