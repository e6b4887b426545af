import type { OpenFile } from "../../system/open-files.js";
import { BytesRead } from "./bytes-read.js";
import { type Operand, type Operands, pathsAbove, type Resolution } from "./operands.js";
import { sizeOf } from "./size.js";

/** A folder that hasn't been read from may be the target. After this many samples, a write there would have been seen. */
const SAMPLES_FOR_FOLDERS = 3;
/** Measuring a folder isn't worth it for a program that has read less than this. */
const LEAST_FOR_FOLDERS = 128 * 1024;
/** What a program may read of its own libraries. */
const LIBRARY_BYTES = 8 * 2 ** 20;

export interface ReaderProcess {
  pid: number;
  /** Those that it has open for reading. */
  files: readonly OpenFile[];
  /** How many bytes it has read since the last sample, from anywhere. */
  read: number;
}

/** The processes with one command line, such as a program and the workers that it has forked, and what they read. */
export class Reader {
  readonly operands: Operands;
  /** Whether it had an input open at the last sample. */
  isReading = false;
  readonly #bytes = new BytesRead();
  /** It has had a file open for reading under these. */
  readonly #seen = new Map<string, Operand>();
  /** The other operands of the same resolutions, which it is likely to read too. */
  readonly #others = new Map<string, Operand>();
  readonly #resolutions = new Set<Resolution>();
  /** Operands under which something is written, or seems to be. */
  readonly #written = new Set<string>();
  /** Those of them that stay outputs even if they are read from. */
  readonly #outputs = new Set<string>();
  #samples = 0;
  /** Unset when the inputs may have changed. */
  #inputs: Operand[] | undefined;
  #measured = { inputs: [] as Operand[], size: 0 };

  constructor(operands: Operands) {
    this.operands = operands;
  }

  get n(): number {
    return this.#bytes.count;
  }

  /** The first input that it was seen to read. */
  get firstInput(): string | undefined {
    return [...this.#seen.keys()].find((path) => !this.#outputs.has(path));
  }

  sample(processes: readonly ReaderProcess[]): void {
    const offsets = new Map<string, { path: string; offset: number }>();
    for (const { pid, files } of processes) {
      for (const file of files.filter((each) => this.#noteOpen(each))) {
        for (const [fd, offset] of file.offsets) offsets.set(`${pid}:${fd}:${file.path}`, { path: file.path, offset });
      }
    }
    const read = processes.reduce((sum, each) => sum + each.read, 0);
    if (this.#seen.size === 0) this.#noteReadAtOnce(read);
    this.isReading = offsets.size > 0;
    if (this.#seen.size === 0) return;
    this.#samples++;
    const isOneFile = this.#likelyInputs().every(({ fileSize }, index) => index === 0 && fileSize !== undefined);
    this.#bytes.sample(offsets, read, isOneFile);
  }

  /** A file that is named, such as an archive or a log, may lie within an input. Any other makes its folder an output. */
  noteWritten(file: string, isNamed: boolean): void {
    for (const path of pathsAbove(file).filter((each) => this.#seen.has(each) || this.#others.has(each))) {
      this.#addTo(this.#written, path);
      if (!isNamed || path === file) this.#addTo(this.#outputs, path);
    }
  }

  /** rsync's receiver works in the target, where its small files are seldom seen open. */
  noteWorkingIn(folder: string): void {
    for (const path of pathsAbove(folder)) if (this.#others.has(path)) this.#addTo(this.#written, path);
  }

  /** The size of its inputs. undefined while that isn't known yet. */
  async size(): Promise<number | undefined> {
    const inputs = this.#likelyInputs();
    const folders = inputs === this.#measured.inputs ? [] : inputs.filter(({ fileSize }) => fileSize === undefined);
    const isUnsure = this.#samples < SAMPLES_FOR_FOLDERS && folders.some(({ path }) => !this.#seen.has(path));
    if (isUnsure || (folders.length > 0 && this.n < LEAST_FOR_FOLDERS)) return undefined;
    const last = this.#measured;
    const isSame =
      inputs.length === last.inputs.length && inputs.every(({ path }, at) => path === last.inputs[at]?.path);
    if (inputs !== last.inputs) this.#measured = { inputs, size: isSame ? last.size : await sizeOf(inputs) };
    return this.#measured.size;
  }

  /** Returns whether the file is an input. One on stdin is, once it has been read from. */
  #noteOpen({ path, size, offsets }: OpenFile): boolean {
    const match = this.operands.find(path);
    const operand = match?.operand ?? (offsets.get(0) ? { path, fileSize: size, isValue: false } : undefined);
    if (!operand) return false;
    if (match && !this.#resolutions.has(match.resolution)) {
      this.#resolutions.add(match.resolution);
      const above = pathsAbove(path).slice(1);
      for (const other of match.resolution.values())
        if (!other.isValue && (other === operand || !above.includes(other.path))) this.#others.set(other.path, other);
      this.#inputs = undefined;
    }
    this.#see(operand);
    return !this.#outputs.has(operand.path);
  }

  /** A file that was read between two samples was never seen open. Its size is then about what has been read. */
  #noteReadAtOnce(read: number): void {
    const files = [...this.operands.plain.values()].filter(({ fileSize = 0 }) => fileSize > 0 && fileSize <= read);
    const sizeOfAll = files.reduce((sum, { fileSize = 0 }) => sum + fileSize, 0);
    // Otherwise one of them is an output, left by an earlier run.
    const inputs = sizeOfAll <= read ? files : files.slice(0, 1);
    if (inputs.reduce((sum, { fileSize = 0 }) => sum + fileSize, 0) + LIBRARY_BYTES >= read)
      for (const operand of inputs) this.#see(operand);
  }

  #see(operand: Operand): void {
    if (this.#seen.has(operand.path)) return;
    this.#seen.set(operand.path, operand);
    if (!this.#others.has(operand.path) || this.#written.has(operand.path)) this.#inputs = undefined;
  }

  #addTo(paths: Set<string>, path: string): void {
    if (!paths.has(path)) this.#inputs = undefined;
    paths.add(path);
  }

  /** Without outputs, and without what lies inside another of them. */
  #likelyInputs(): Operand[] {
    if (this.#inputs) return this.#inputs;
    const all = new Map([...this.#others, ...this.#seen]);
    for (const path of this.#written) if (this.#outputs.has(path) || !this.#seen.has(path)) all.delete(path);
    const isInAnother = ({ path }: Operand): boolean => pathsAbove(path).some((above, at) => at > 0 && all.has(above));
    this.#inputs = [...all.values()].filter((operand) => !isInAnother(operand));
    return this.#inputs;
  }
}
