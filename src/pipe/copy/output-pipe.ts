// What the reader has taken is what we wrote, less what the pipe still holds. A large write that blocks halfway would
// hide how much we wrote, so these ways of writing never block in the middle of one.
import { constants, fstatSync, openSync, writeSync } from "node:fs";
import { attempt } from "../../system/attempt.js";
import { descriptorPath } from "../../system/proc.js";
import { asyncIo, blockingIo, type Io } from "./io.js";
import type { LinuxPipes } from "./linux-pipes.js";

/** A write of up to this size goes into a pipe whole or not at all. */
const PIPE_BUF = 4096;

export interface OutputPipe {
  fd: number;
  /** The same pipe opened anew, in a mode that its other users don't see. Unset if it is another user's. */
  nonBlockingFd: number | undefined;
}

/** undefined unless the descriptor is a pipe, on Linux. */
export function openOutputPipe(fd: number): OutputPipe | undefined {
  if (process.platform !== "linux" || !attempt(() => fstatSync(fd).isFIFO())) return undefined;
  const flags = constants.O_WRONLY | constants.O_NONBLOCK;
  // An empty write fails on a pipe's reading end, which must not be opened for writing behind the user's back.
  const nonBlockingFd = attempt(() => writeSync(fd, "") + openSync(descriptorPath("self", fd), flags));
  return { fd, nonBlockingFd };
}

/** For the main thread: when the pipe is full, one small write waits for room on another thread. */
export function asyncPipeIo({ nonBlockingFd }: OutputPipe): Io {
  if (nonBlockingFd === undefined) return asyncIo;
  return {
    ...asyncIo,
    write: (fd, bytes) => writeWhatFits(nonBlockingFd, bytes) || asyncIo.write(fd, bytes.subarray(0, PIPE_BUF)),
  };
}

/** For the copy worker: whenever it has to wait, it keeps calling `onWait`. */
export function pollingPipeIo({ nonBlockingFd }: OutputPipe, pipes: LinuxPipes, onWait: () => void): Io {
  let isFull = false;
  return {
    ...blockingIo,
    read(fd, buffer, length) {
      pipes.waitUntilReady(fd, "input", onWait);
      return blockingIo.read(fd, buffer, length);
    },
    write(fd, bytes) {
      const target = nonBlockingFd ?? fd;
      if (isFull) pipes.waitUntilReady(fd, "output", onWait);
      // After a wait, Node's own write reports any real error.
      const written = isFull ? writeWhatFits(target, bytes) : Math.max(0, pipes.write(target, bytes));
      isFull = written < bytes.length;
      return written;
    },
  };
}

function writeWhatFits(fd: number, bytes: Buffer): number {
  try {
    return writeSync(fd, bytes);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EAGAIN") return 0;
    throw error;
  }
}
