import type { Writable } from "node:stream";
import type { Output } from "./display.js";

/**
 * The caller's `file`. A Node stream reports a failed write as an event that ends the process. If only the meter's text
 * was lost, that event is swallowed; if any of the program's own was, it is left alone.
 */
export function streamOutput(file: Output): Output {
  if (!("writableLength" in file && "once" in file)) return file;
  const stream = file as Output & Writable;
  /** How much of what the stream has yet to write is ours. */
  let ownLength = 0;
  let hasFailed = false;
  const write = (text: string): void => {
    // A write after the end would destroy a stream that is still flushing.
    if (hasFailed || !stream.writable) return;
    const before = stream.writableLength;
    const isAlone = before === ownLength;
    let length = 0;
    stream.write(text, (error) => {
      ownLength -= length;
      if (!error || hasFailed) return;
      hasFailed = true;
      const isOpenFailure = (error as NodeJS.ErrnoException).syscall === "open";
      if (isAlone && stream.writableLength <= ownLength && !isOpenFailure) swallowError(stream);
    });
    length = stream.writableLength - before;
    ownLength += length;
  };
  return {
    write,
    get isTTY() {
      return file.isTTY;
    },
    get columns() {
      return file.columns;
    },
    get rows() {
      return file.rows;
    },
    get writableNeedDrain() {
      return file.writableNeedDrain;
    },
  };
}

/** A destroyed stream drops later writes in silence, so the program's next write gets the error that it would have met. */
function swallowError(stream: Writable): void {
  stream.once("error", (error) => {
    if (!stream.destroyed || stream.listenerCount("error") > 0) return;
    const { write } = stream;
    stream.write = (...args: unknown[]): boolean => {
      stream.write = write;
      process.nextTick(() => stream.emit("error", error));
      return Reflect.apply(write, stream, args);
    };
  });
}
