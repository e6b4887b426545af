// How much of their input some processes and their descendants have read. It only looks, through Linux's /proc.
import { attempt } from "../system/attempt.js";
import { type OpenFile, openFiles, startTimeOf } from "../system/open-files.js";
import { argumentsOf, childrenOf, folderOf, startingFolderOf } from "../system/proc.js";
import { Operands } from "./operands.js";
import { Reader } from "./reader.js";

/** A shell moves its script to a descriptor from here up. */
const FIRST_SCRIPT_DESCRIPTOR = 10;
/** A reader that has gone is taken to have finished if it was this many of its steps from the end. */
const LAST_STEPS = 3;
/** A job that starts a new reader after this many have finished is a loop, whose end can't be seen. */
const READERS_OF_A_LOOP = 2;

interface Amounts {
  n: number;
  /** The size of the inputs that are known so far. */
  size: number;
}

export interface Reading extends Amounts {
  isOpenEnded: boolean;
}

/** What one reader has of its inputs. */
interface Share extends Amounts {
  /** The most that it has read between two looks. */
  step: number;
}

export class JobReading {
  /** With their start times, since an id may be used again. */
  readonly #roots: [pid: number, startTime: string | undefined][];
  /** By the process's id and arguments, since it becomes another program when it executes one. */
  readonly #readers = new Map<string, Reader>();
  /** Those of the last look, by the reader's key or the file's path. */
  #shares = new Map<string, Share>();
  readonly #finished = { n: 0, size: 0, readers: 0 };
  #isOpenEnded = false;

  constructor(roots: readonly number[]) {
    this.#roots = roots.map((pid) => [pid, startTimeOf(pid)]);
  }

  look(): Promise<Reading> {
    const pids = this.#roots.filter(([pid, startTime]) => startTimeOf(pid) === startTime).map(([pid]) => pid);
    // The loop also visits what it appends.
    for (const pid of pids) pids.push(...childrenOf(pid));
    const processes = [...new Set(pids)].map((pid) => ({
      pid,
      words: argumentsOf(pid),
      files: [...(attempt(() => openFiles(pid))?.values() ?? [])],
    }));
    const living = new Set(processes.map(({ pid, words, files }) => this.#lookAt(pid, words, files)));
    for (const key of this.#readers.keys()) if (!living.has(key)) this.#readers.delete(key);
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

  /** Returns the key of its reader. */
  #lookAt(pid: number, words: string[], files: OpenFile[]): string {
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
    this.#readers.get(key)?.look(read.map(({ path }) => path));
    return key;
  }

  /** An input that several are reading counts once. A file on stdin is as far as its offset. */
  async #addUp(stdins: OpenFile[]): Promise<Reading> {
    const claimed = new Set<string>();
    const shares = new Map<string, Share>();
    const add = (key: string, bytes: number, inputs: Map<string, number>): void => {
      const own = [...inputs].filter(([path]) => !claimed.has(path));
      if (own.length === 0) return;
      for (const [path] of own) claimed.add(path);
      const size = own.reduce((sum, [, each]) => sum + each, 0);
      const last = this.#shares.get(key);
      const n = Math.min(bytes, size);
      shares.set(key, { n, size, step: Math.max(last?.step ?? 0, n - (last?.n ?? 0)) });
    };
    for (const { path, offset, size } of stdins) add(path, offset, new Map([[path, size]]));
    for (const [key, reader] of this.#readers) add(key, reader.bytes, await reader.inputs());

    const finished = this.#finished;
    for (const [key, { n, size, step }] of this.#shares) {
      // One that is still there has only been found to have no input.
      if (shares.has(key) || this.#readers.has(key)) continue;
      finished.n += n + LAST_STEPS * step >= size ? size : n;
      finished.size += size;
      finished.readers++;
    }
    const hasNewReader = [...shares.keys()].some((key) => !this.#shares.has(key));
    this.#isOpenEnded ||= hasNewReader && finished.readers >= READERS_OF_A_LOOP;
    this.#shares = shares;
    const sum = (key: keyof Amounts): number =>
      [...shares.values()].reduce((all, share) => all + share[key], finished[key]);
    return { n: sum("n"), size: sum("size"), isOpenEnded: this.#isOpenEnded };
  }
}

/** A file that is merely inherited, and never read, is no input. */
function isStdin({ descriptors, access, offset }: OpenFile): boolean {
  return descriptors.includes(0) && access === "read" && offset > 0;
}
