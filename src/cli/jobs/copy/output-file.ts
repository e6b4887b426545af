import { accessSync, closeSync, constants, fstatSync, ftruncateSync, open, type Stats, statSync } from "node:fs";
import { promisify } from "node:util";
import { formatBytes } from "../../../format/quantities.js";
import { CopyError } from "../../../pipe/copy/io.js";
import { extentOf } from "../../../pipe/totals/extent.js";
import { attempt } from "../../../system/attempt.js";
import { rawPath } from "../../../system/raw-path.js";
import { quote } from "../../../text/escape.js";
import { describeError } from "../../process/errors.js";

/** The file or device of --output. What it holds stays untouched until an input has opened. */
export class OutputFile {
  readonly fd: number;
  #hasBegun = false;

  /**
   * undefined if no input could be read, so that not even an empty file is made. `bytesToWrite` is asked only for a
   * block device. Throws an Error that is worded for the user.
   */
  static async open(
    path: string,
    inputs: readonly string[],
    bytesToWrite: () => Promise<number | undefined>,
  ): Promise<OutputFile | undefined> {
    const refuse = (cause: string): never => {
      throw new Error(`can't write ${quote(path, 200)}: ${cause}`);
    };
    const stats = attempt(() => statSync(rawPath(path)));
    if (stats && inputs.some((input) => isSameData(statsOf(input), stats)))
      refuse("it is also an input; choose another");
    const size = deviceSizeOf(path);
    const needed = size === undefined ? undefined : await bytesToWrite();
    if (size !== undefined && needed !== undefined && needed > size)
      refuse(`it holds ${describeSize(size)}, and the data is ${describeSize(needed)}; use a larger device`);
    if (!inputs.some(isReadable)) return undefined;
    if (stats?.isDirectory() || path.endsWith("/")) refuse("it is a directory; name a file in it");
    // Not openSync: opening a named pipe waits for its reader.
    const opening = promisify(open)(rawPath(path), constants.O_WRONLY | constants.O_CREAT, 0o666);
    return new OutputFile(await opening.catch((error) => refuse(describeError(error))));
  }

  private constructor(fd: number) {
    this.fd = fd;
  }

  /** Called whenever an input has opened. */
  begin(): void {
    if (!this.#hasBegun) asOutputError(() => fstatSync(this.fd).isFile() && ftruncateSync(this.fd));
    this.#hasBegun = true;
  }

  /** Some file systems, such as NFS, report a failed write only now. */
  close(): void {
    asOutputError(() => closeSync(this.fd));
  }
}

/** undefined unless the path is a block device that can be measured. */
export function deviceSizeOf(path: string): number | undefined {
  return attempt(() => (statSync(rawPath(path)).isBlockDevice() ? extentOf(path)?.end : undefined));
}

function statsOf(input: string): Stats | undefined {
  return attempt(() => (input === "-" ? fstatSync(0) : statSync(rawPath(input))));
}

/** A terminal or /dev/null can be both read and written. */
function isSameData(input: Stats | undefined, output: Stats): boolean {
  if (!input || input.isCharacterDevice()) return false;
  if (input.isBlockDevice()) return output.isBlockDevice() && input.rdev === output.rdev;
  return input.ino !== 0 && input.ino === output.ino && input.dev === output.dev;
}

function isReadable(input: string): boolean {
  if (statsOf(input)?.isDirectory() !== false) return false;
  return input === "-" || attempt(() => [accessSync(rawPath(input), constants.R_OK)]) !== undefined;
}

function describeSize(bytes: number): string {
  return `${formatBytes(bytes, "iec")}B (${bytes} bytes)`;
}

function asOutputError(action: () => unknown): void {
  try {
    action();
  } catch (error) {
    throw new CopyError("output", (error as NodeJS.ErrnoException).code ?? "EIO");
  }
}
