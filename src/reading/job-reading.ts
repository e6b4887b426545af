// How much of their input some processes and their descendants have read. It only looks, through Linux's /proc.
import { attempt } from "../system/attempt.js";
import { type OpenFile, openFiles, startTimeOf } from "../system/open-files.js";
import { argumentsOf, childrenOf, folderOf, startingFolderOf } from "../system/proc.js";
import { Operands } from "./operands.js";
import { Reader } from "./reader.js";

/** A shell moves its script to a descriptor from here up. */
const FIRST_SCRIPT_DESCRIPTOR = 10;

export interface Amounts {
  n: number;
  /** The size of the inputs that are known so far. */
  size: number;
}

export class JobReading {
  /** With their start times, since an id may be used again. */
  readonly #roots: [pid: number, startTime: string | undefined][];
  /** By the process's id and arguments, since it becomes another program when it executes one. */
  readonly #readers = new Map<string, Reader>();
  /** The files on the processes' stdin, whose offsets say how far they are. */
  readonly #stdins = new Map<string, Amounts>();
  /** The size of the inputs that are finished with. */
  #finished = 0;

  constructor(roots: readonly number[]) {
    this.#roots = roots.map((pid) => [pid, startTimeOf(pid)]);
  }

  look(): Promise<Amounts> {
    const pids = this.#roots.filter(([pid, startTime]) => startTimeOf(pid) === startTime).map(([pid]) => pid);
    // The loop also visits what it appends.
    for (const pid of pids) pids.push(...childrenOf(pid));
    const processes = [...new Set(pids)].map((pid) => ({
      pid,
      words: argumentsOf(pid),
      files: [...(attempt(() => openFiles(pid))?.values() ?? [])],
    }));
    for (const reader of this.#readers.values()) reader.hasExited = true;
    for (const { pid, words, files } of processes) this.#lookAt(pid, words, files);
    const files = processes.flatMap((each) => each.files);
    for (const { path, descriptors } of files.filter(({ access }) => access !== "read")) {
      const readers = [...this.#readers.values()];
      const isNamed = descriptors.some((fd) => fd <= 2) || readers.some(({ operands }) => operands.names(path));
      for (const reader of readers) reader.noteWritten(path, isNamed);
    }
    for (const folder of pids.flatMap((pid) => folderOf(pid) ?? []))
      for (const reader of this.#readers.values()) reader.noteWorkingIn(folder);
    return this.#addUp(files.filter(isStdin));
  }

  #lookAt(pid: number, words: string[], files: OpenFile[]): void {
    const key = [pid, ...words].join("\0");
    const script = words.slice(1).find((word) => !word.startsWith("-"));
    const isScript = ({ path, descriptors }: OpenFile): boolean =>
      descriptors.every((fd) => fd >= FIRST_SCRIPT_DESCRIPTOR) && path.endsWith(`/${script?.split("/").at(-1)}`);
    const read = files.filter((file) => file.access === "read" && !isStdin(file) && !isScript(file));
    if (read.length > 0 && !this.#readers.has(key))
      this.#readers.set(
        key,
        new Reader(
          pid,
          new Operands(
            words.slice(1),
            [folderOf(pid), startingFolderOf(pid)].flatMap((path) => path ?? []),
          ),
        ),
      );
    const reader = this.#readers.get(key);
    if (!reader) return;
    reader.hasExited = false;
    reader.look(read.map(({ path }) => path));
  }

  /** An input that several are reading counts once. Once they have all exited, it counts as read. */
  async #addUp(stdins: OpenFile[]): Promise<Amounts> {
    const claimed = new Set<string>();
    const sum = { n: 0, size: 0 };
    const claim = (inputs: Map<string, number>): number => {
      const unclaimed = [...inputs].filter(([path]) => !claimed.has(path));
      for (const [path] of unclaimed) claimed.add(path);
      return unclaimed.reduce((total, [, size]) => total + size, 0);
    };
    for (const { path, offset, size } of stdins) this.#stdins.set(path, { n: Math.min(offset, size), size });
    for (const [path, { n, size }] of this.#stdins) {
      const own = claim(new Map([[path, size]]));
      if (stdins.some((file) => file.path === path)) {
        sum.n += n;
        sum.size += own;
      } else {
        this.#finished += own;
        this.#stdins.delete(path);
      }
    }
    for (const reader of [...this.#readers.values()].filter(({ hasExited }) => !hasExited)) {
      const size = claim(await reader.inputs());
      sum.n += Math.min(reader.bytes, size);
      sum.size += size;
    }
    for (const [key, reader] of this.#readers) {
      if (!reader.hasExited) continue;
      this.#finished += claim(await reader.inputs());
      this.#readers.delete(key);
    }
    return { n: this.#finished + sum.n, size: this.#finished + sum.size };
  }
}

/** A file that is merely inherited, and never read, is no input. */
function isStdin({ descriptors, access, offset }: OpenFile): boolean {
  return descriptors.includes(0) && access === "read" && offset > 0;
}
