// What the reader has taken is what we wrote, less what the pipe still holds. A large write that blocks halfway would
// hide how much we wrote, so these ways of writing never block in the middle of one.
import { writeSync } from "node:fs";
import { reopenNonBlocking } from "../../system/descriptors.js";
import { asyncIo, blockingIo, type Io } from "./io.js";
import type { LinuxPipes } from "./linux-pipes.js";
import type { Tally } from "./tally.js";

/** A write of up to this size goes into a pipe whole or not at all. */
const PIPE_BUF = 4096;

export interface OutputPipe {
  fd: number;
  /** The same pipe opened anew, in a mode that its other users don't see. Unset if it is another user's. */
  nonBlockingFd: number | undefined;
}

export function openOutputPipe(fd: number): OutputPipe {
  return { fd, nonBlockingFd: reopenNonBlocking(fd) };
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

/** For the copy worker: its reads move the data on to `output` unseen. They throw where splice can't be used. */
export function splicingIo(output: number, pipes: LinuxPipes, tally: Tally, onWait: () => void): Io {
  return {
    ...blockingIo,
    read(input, _buffer, length) {
      while (!tally.isStopped) {
        const moved = pipes.splice(input, output, length);
        if (moved !== undefined) return moved;
        pipes.waitUntilReady(input, "input", onWait);
        tally.waitFor("output");
        pipes.waitUntilReady(output, "output", onWait);
        tally.waitFor("input");
      }
      return 0;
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
