import { closeSync, fstatSync, openSync } from "node:fs";
import { attempt } from "../../system/attempt.js";
import { type Libc, loadLibc } from "../../system/libc.js";
import type { Tally } from "./tally.js";

/** Larger pipes are no faster, and all of a user's pipes share a quota of 64 MiB. */
const PIPE_SIZE = 256 * 1024;
const [F_SETPIPE_SZ, F_GETPIPE_SZ] = [1031, 1032];
const [POLLIN, POLLOUT] = [1, 4];
const SPLICE_F_NONBLOCK = 2;
const [EINTR, EAGAIN] = [4, 11];

interface Transfer {
  input: number;
  /** null discards the data. */
  output: number | null;
  /** The most bytes to move at once. */
  most: number;
  tally: Tally;
  onMoved(length: number): void;
}

/** Linux's ways to move data through pipes faster. Where the kernel refuses one, reading and writing still work. */
export class LinuxPipes {
  readonly #libc: Libc;
  readonly #fcntl;
  readonly #poll;
  readonly #splice;
  /** One `struct pollfd`. */
  readonly #watched = new Int32Array(2);

  static load(): LinuxPipes | undefined {
    const libc = loadLibc();
    return libc && attempt(() => new LinuxPipes(libc));
  }

  private constructor(libc: Libc) {
    this.#libc = libc;
    this.#fcntl = libc.declare("int fcntl(int, int, int)");
    this.#poll = libc.declare("int poll(void *, unsigned long, int)");
    this.#splice = libc.declare("long splice(int, void *, int, void *, size_t, unsigned int)");
  }

  /** Larger pipes mean fewer switches between the processes on either end. */
  grow(fd: number): void {
    const size = this.#fcntl(fd, F_GETPIPE_SZ, 0);
    if (size > 0 && size < PIPE_SIZE) this.#fcntl(fd, F_SETPIPE_SZ, PIPE_SIZE);
  }

  /**
   * Moves bytes without copying them. Returns true at the end of the input, and false if splice can't be used; no byte
   * is lost then, and the caller's reads and writes meet and report any real error.
   *
   * The reader gets the very pages of the file or of the writer, and sees any later change to them.
   */
  spliceAll(transfer: Transfer): boolean {
    const source = fstatSync(transfer.input);
    if (transfer.output !== null) {
      // Into a file, splice moves a shared offset without a lock. Into a blocked socket, it keeps the input pipe locked.
      const isSafe = (source.isFIFO() || source.isFile()) && fstatSync(transfer.output).isFIFO();
      return isSafe && this.#spliceTo(transfer.output, transfer);
    }
    if (!source.isFIFO()) return false;
    const devNull = openSync("/dev/null", "w");
    try {
      return this.#spliceTo(devNull, transfer);
    } finally {
      closeSync(devNull);
    }
  }

  #spliceTo(output: number, { input, most, tally, onMoved }: Transfer): boolean {
    tally.waitFor("input");
    while (!tally.isStopped) {
      const length = Number(this.#splice(input, null, output, null, Math.min(most, PIPE_SIZE), SPLICE_F_NONBLOCK));
      if (length > 0) onMoved(length);
      else if (length < 0 && [EAGAIN, EINTR].includes(this.#libc.errno())) {
        this.#waitUntil(input, POLLIN);
        tally.waitFor("output");
        this.#waitUntil(output, POLLOUT);
        tally.waitFor("input");
      } else {
        tally.waitFor(null);
        return length === 0;
      }
    }
    return false;
  }

  #waitUntil(fd: number, event: number): void {
    this.#watched[0] = fd;
    this.#watched[1] = event;
    this.#poll(this.#watched, 1, -1);
  }
}
