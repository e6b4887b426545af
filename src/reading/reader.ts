import { bytesReadBy } from "../system/proc.js";
import { contains, type Operand, type Operands } from "./operands.js";
import { sizeOf } from "./size.js";

/** A folder that hasn't been read from may be the target. After this many looks, a write there would have been seen. */
const LOOKS_FOR_FOLDERS = 3;

/** One process, and the operands that it reads. */
export class Reader {
  readonly operands: Operands;
  readonly #pid: number;
  /** It has had a file open for reading under these. */
  readonly #seen = new Map<string, Operand>();
  /** The operands beside those, which it is likely to read too. */
  readonly #others = new Map<string, Operand>();
  /** Operands under which something is written, or seems to be. */
  readonly #written = new Set<string>();
  /** Those of them that stay outputs even if they are read from. */
  readonly #outputs = new Set<string>();
  readonly #sizes = new Map<string, number>();
  readonly #bytesByThread = new Map<string, number>();
  #looksWhileReading = 0;

  constructor(pid: number, operands: Operands) {
    this.#pid = pid;
    this.operands = operands;
  }

  /** What it has read, from anywhere. */
  get bytes(): number {
    return [...this.#bytesByThread.values()].reduce((sum, bytes) => sum + bytes, 0);
  }

  /** Takes the files that it has open for reading now. */
  look(files: readonly string[]): void {
    const matches = files.flatMap((file) => this.operands.find(file) ?? []);
    if (matches.length > 0) this.#looksWhileReading++;
    for (const { found, others } of matches.filter((match) => !this.#seen.has(match.found.path))) {
      this.#seen.set(found.path, found);
      for (const other of others) this.#others.set(other.path, other);
    }
    if (this.#seen.size > 0)
      for (const [thread, bytes] of bytesReadBy(this.#pid)) this.#bytesByThread.set(thread, bytes);
  }

  /** A file that is named, such as an archive or a log, may lie within an input. Any other makes its folder an output. */
  noteWritten(file: string, isNamed: boolean): void {
    const operands = [...this.#seen.keys(), ...this.#others.keys()];
    for (const path of operands.filter((each) => contains(each, file))) {
      this.#written.add(path);
      if (!isNamed || path === file) this.#outputs.add(path);
    }
  }

  /** rsync's receiver works in the target, where its small files are seldom seen open. */
  noteWorkingIn(folder: string): void {
    for (const path of this.#others.keys()) if (contains(path, folder)) this.#written.add(path);
  }

  /** The sizes of its inputs, by their paths. A folder is measured when it first counts. */
  async inputs(): Promise<Map<string, number>> {
    const likely = [...this.#others.values()].filter(
      ({ path, isFolder }) => !this.#written.has(path) && (!isFolder || this.#looksWhileReading >= LOOKS_FOR_FOLDERS),
    );
    const all = [...this.#seen.values(), ...likely].filter(({ path }) => !this.#outputs.has(path));
    const folders = all.filter(({ isFolder }) => isFolder);
    const isInFolder = (path: string): boolean =>
      folders.some((outer) => outer.path !== path && contains(outer.path, path));
    const inputs = new Map<string, number>();
    for (const operand of all.filter(({ path }) => !isInFolder(path))) {
      const size = this.#sizes.get(operand.path) ?? (await sizeOf(operand));
      this.#sizes.set(operand.path, size);
      inputs.set(operand.path, size);
    }
    return inputs;
  }
}
