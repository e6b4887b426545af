import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { blockingIo, CopyError } from "./io.js";
import { type Libc, loadLibc } from "./libc.js";
import type { Tally } from "./tally.js";

const PIPE_SIZE = 1 << 20;
const FILL_MS = 0.1;
const [F_SETPIPE_SZ, F_GETPIPE_SZ] = [1031, 1032];
const [POLLIN, POLLOUT] = [1, 4];
const [EINTR, EAGAIN] = [4, 11];

interface Transfer {
  input: number;
  output: number | null;
  /** The most bytes to move at once. */
  most: number;
  tally: Tally;
}

/** Linux's ways to move data faster. Where the kernel refuses one, the portable loop still works. */
export class Kernel {
  readonly #libc: Libc;
  readonly #fcntl;
  readonly #poll;
  readonly #splice;
  readonly #tee;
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
    this.#tee = libc.declare("long tee(int, int, size_t, unsigned int)");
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
  spliceAll({ input, output, most, tally }: Transfer, moved: (length: number) => void): boolean {
    if (!fstatSync(input).isFIFO()) return false;
    const target = output ?? openSync("/dev/null", "w");
    const isRoomy = most >= PIPE_SIZE && [input, target].every((fd) => this.#fcntl(fd, F_GETPIPE_SZ, 0) >= PIPE_SIZE);
    const move = (): number => this.#splice(input, null, target, null, Math.min(most, PIPE_SIZE), 0);
    try {
      return this.#repeat(input, target, tally, move, (length) => {
        moved(length);
        // Letting the pipe fill before the next move takes the processor from its neighbours less often.
        if (isRoomy && length < PIPE_SIZE) blockingIo.sleep(FILL_MS);
      });
    } finally {
      if (output === null) closeSync(target);
    }
  }

  /** The same between two pipes, for bytes that must be looked at: they are copied once, not twice. */
  teeAll({ input, output, tally }: Transfer, buffer: Buffer, look: (chunk: Buffer) => void): boolean {
    if (output === null || !fstatSync(input).isFIFO() || !fstatSync(output).isFIFO()) return false;
    // tee leaves what it has passed on in the input, so reading that much never waits.
    const consume = (length: number): void => {
      for (let taken = 0; taken < length; ) {
        const more = readSync(input, buffer, taken, length - taken, null);
        if (more === 0) throw new CopyError("input", "EIO");
        taken += more;
      }
      tally.waitFor(null);
      look(buffer.subarray(0, length));
    };
    return this.#repeat(input, output, tally, () => this.#tee(input, output, buffer.length, 0), consume);
  }

  #repeat(input: number, output: number, tally: Tally, move: () => number, moved: (length: number) => void): boolean {
    const isPipe = fstatSync(output).isFIFO();
    for (;;) {
      tally.waitFor("input");
      this.#waitUntil(input, POLLIN);
      // A pipe with room holds nothing up, so then it is still the input that sets the pace.
      if (!isPipe || !this.#waitUntil(output, POLLOUT, 0)) tally.waitFor("output");
      const length = Number(move());
      const errno = length < 0 ? this.#libc.errno() : 0;
      if (errno === EAGAIN) this.#waitUntil(output, POLLOUT);
      if (length > 0) moved(length);
      else if (errno !== EAGAIN && errno !== EINTR) {
        tally.waitFor(null);
        return length === 0;
      }
    }
  }

  #waitUntil(fd: number, event: number, timeoutMs = -1): boolean {
    this.#watched[0] = fd;
    this.#watched[1] = event;
    return this.#poll(this.#watched, 1, timeoutMs) > 0;
  }
}
