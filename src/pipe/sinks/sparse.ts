import { constants, fstatSync, ftruncateSync } from "node:fs";
import { attempt } from "../../system/attempt.js";
import { loadLibc } from "../../system/libc.js";
import { descriptorInfo } from "../../system/proc.js";
import { blockingIo, CopyError, writeAll } from "../copy/io.js";

/** A file system makes no smaller hole. */
const BLOCK = 4096;
const ZEROS = Buffer.alloc(16 * BLOCK);
const SEEK_CUR = 1;

/** Writes to a regular file, and seeks over the blocks of zeros that lie past its end. */
export class SparseWriter {
  readonly #fd: number;
  readonly #seek: (distance: number) => number;
  /** Zeros that have been passed to `write`, and are not in the file yet. */
  #pending = 0;
  #position = 0;

  /** undefined where every byte has to be written: in append mode, to anything but a file, or without lseek. */
  static open(fd: number): SparseWriter | undefined {
    const flags = descriptorInfo("self", fd)?.flags ?? constants.O_APPEND;
    if (!fstatSync(fd).isFile() || flags & constants.O_APPEND) return undefined;
    const name = ["arm", "ia32"].includes(process.arch) ? "lseek64" : "lseek";
    const lseek = attempt(() => loadLibc()?.declare(`int64_t ${name}(int, int64_t, int)`));
    return lseek && new SparseWriter(fd, (distance) => Number(lseek(fd, distance, SEEK_CUR)));
  }

  private constructor(fd: number, seek: (distance: number) => number) {
    this.#fd = fd;
    this.#seek = seek;
  }

  readonly write = async (chunk: Buffer): Promise<void> => {
    let dataFrom = 0;
    for (let at = 0, end = 0; at < chunk.length; at = end) {
      end = Math.min(chunk.length, at + BLOCK - ((this.#position + at) % BLOCK));
      if (chunk[at] !== 0 || chunk.compare(ZEROS, 0, end - at, at, end) !== 0) continue;
      if (at > dataFrom) await this.#writeData(chunk.subarray(dataFrom, at));
      this.#pending += end - at;
      dataFrom = end;
    }
    if (dataFrom < chunk.length) await this.#writeData(chunk.subarray(dataFrom));
    this.#position += chunk.length;
    // Over old bytes the zeros must be written, and the meter should follow that.
    if (this.#pending > 0 && this.#seek(0) < fstatSync(this.#fd).size) await this.finish();
  };

  /** Gives the file its length. Writing the last zero does that without a truncate, which could cut another writer's data. */
  async finish(): Promise<void> {
    if (this.#pending === 0) return;
    this.#pending--;
    await this.#writeData(ZEROS.subarray(0, 1));
  }

  async #writeData(data: Buffer): Promise<void> {
    let zeros = this.#pending;
    this.#pending = 0;
    try {
      while (zeros > 0 && (this.#seek(0) < fstatSync(this.#fd).size || this.#seek(zeros) < 0)) {
        const piece = ZEROS.subarray(0, zeros);
        await writeAll(blockingIo, this.#fd, piece);
        zeros -= piece.length;
      }
      await writeAll(blockingIo, this.#fd, data);
    } catch (error) {
      // The zeros have been counted, and a full disk still has room for a hole.
      attempt(() => this.#seek(0) > fstatSync(this.#fd).size && ftruncateSync(this.#fd, this.#seek(0)));
      // How much of the chunk got through isn't known here, so none of it counts.
      throw error instanceof CopyError ? new CopyError("output", error.code) : error;
    }
  }
}
