import { closeSync, fstatSync, openSync } from "node:fs";
import { type Libc, loadLibc } from "./libc.js";
import type { Tally } from "./tally.js";

const PIPE_SIZE = 1 << 20;
const [F_SETPIPE_SZ, F_GETPIPE_SZ] = [1031, 1032];
const [POLLIN, POLLOUT] = [1, 4];
const [EINTR, EAGAIN] = [4, 11];

/** Linux's ways to move data faster. Where the kernel refuses one, the portable loop still works. */
export class Kernel {
  readonly #libc: Libc;
  readonly #fcntl;
  readonly #poll;
  readonly #splice;
  /** One `struct pollfd`. */
  readonly #watched = new Int32Array(2);

  static load(): Kernel | undefined {
    const libc = process.platform === "linux" ? loadLibc() : undefined;
    try {
      return libc && new Kernel(libc);
    } catch {
      return undefined;
    }
  }

  private constructor(libc: Libc) {
    this.#libc = libc;
    this.#fcntl = libc.declare("int fcntl(int, int, int)");
    this.#poll = libc.declare("int poll(void *, unsigned long, int)");
    this.#splice = libc.declare("long splice(int, void *, int, void *, size_t, unsigned int)");
  }

  /** Larger pipes mean fewer switches between the processes on either end. */
  growPipe(fd: number): void {
    const size = this.#fcntl(fd, F_GETPIPE_SZ, 0);
    if (size > 0 && size < PIPE_SIZE) this.#fcntl(fd, F_SETPIPE_SZ, PIPE_SIZE);
  }

  /**
   * Moves bytes from a pipe without copying them. Returns true at the end of the input, and false if the kernel
   * refuses; no byte is lost then, and the portable loop meets and reports any real error.
   *
   * Never from a file: splice lends out the file's pages, so a later write to it would change data already passed on.
   */
  spliceAll(
    input: number,
    output: number | null,
    most: number,
    tally: Tally,
    moved: (length: number) => void,
  ): boolean {
    if (!fstatSync(input).isFIFO()) return false;
    const target = output ?? openSync("/dev/null", "w");
    try {
      for (;;) {
        tally.waitFor("input");
        this.#waitUntil(input, POLLIN);
        tally.waitFor("output");
        const length = Number(this.#splice(input, null, target, null, Math.min(most, PIPE_SIZE), 0));
        if (length === 0) return true;
        if (length > 0) moved(length);
        else if (this.#libc.errno() === EAGAIN) this.#waitUntil(target, POLLOUT);
        else if (this.#libc.errno() !== EINTR) return false;
      }
    } finally {
      tally.waitFor(null);
      if (output === null) closeSync(target);
    }
  }

  #waitUntil(fd: number, event: number): void {
    this.#watched[0] = fd;
    this.#watched[1] = event;
    this.#poll(this.#watched, 1, -1);
  }
}
