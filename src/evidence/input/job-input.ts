// How much of their input some processes have read. It reads Linux's /proc, and never touches the processes.
import { attempt } from "../../system/attempt.js";
import { type OpenFile, openFiles } from "../../system/open-files.js";
import { argumentsOf, folderOf, startingFolderOf } from "../../system/proc.js";
import { type InputProgress, SMALLEST_INPUT } from "../input-read.js";
import { Operands } from "./operands.js";
import { Reader, type ReaderProcess } from "./reader.js";

/** A shell moves its script to a descriptor from here up. */
const FIRST_SCRIPT_DESCRIPTOR = 10;
/** A reader that has gone is taken to have finished if it was this many of its steps from the end. */
const LAST_STEPS = 3;
/** A job that starts a new reader after this many have finished is a loop, whose end can't be seen. */
const READERS_OF_A_LOOP = 2;
/** A reader that has read this many times its inputs, and is still at them, is reading more than we know of. */
const OVERRUN = 1.1;

/** What the tree's own sample says of one process. */
export interface Sighting {
  pid: number;
  /** Changes when the process executes another program. */
  program: string;
  bytesRead: number;
  /** Changes when the process does anything. */
  stamp: number;
}

interface Known extends Sighting {
  words: string[];
  /** The key of its reader. */
  line: string;
  files: OpenFile[];
  folder: string | undefined;
}

/** What one reader has of its inputs. `step` is the most that it has read between two samples. */
type Share = Record<"n" | "size" | "step", number>;

export class JobInput {
  #processes = new Map<number, Known>();
  /** By their command line. */
  readonly #readers = new Map<string, Reader>();
  #shares = new Map<Reader, Share>();
  readonly #finished = { n: 0, size: 0, readers: 0 };
  #isOpenEnded = false;

  /** Parents come first. Only the measuring of folders is left for the promise. */
  sample(sightings: readonly Sighting[]): Promise<InputProgress> {
    const last = this.#processes;
    this.#processes = new Map(
      sightings.map((sighting) => [sighting.pid, this.#sampleOne(sighting, last.get(sighting.pid))]),
    );
    const groups = new Map<string, ReaderProcess[]>();
    for (const process of this.#processes.values()) {
      const { pid, line, bytesRead } = process;
      const read = Math.max(0, bytesRead - (last.get(pid)?.bytesRead ?? 0));
      const files = process.files.filter((file) => file.access === "read" && !isScript(file, process.words));
      if (!this.#readers.has(line) && (files.length > 0 || read >= SMALLEST_INPUT))
        this.#readers.set(line, readerFor(process));
      if (this.#readers.has(line)) groups.set(line, [...(groups.get(line) ?? []), { pid, files, read }]);
    }
    for (const [line, reader] of this.#readers) {
      const group = groups.get(line);
      if (group) reader.sample(group);
      else this.#readers.delete(line);
    }
    this.#noteOutputs();
    return this.#addUp();
  }

  /** A process that has done nothing since the last sample is as it was, unless it reads in a way that leaves no count. */
  #sampleOne(sighting: Sighting, last: Known | undefined): Known {
    const { pid, program, stamp } = sighting;
    const isSameProgram = last?.program === program;
    if (isSameProgram && last.stamp === stamp && !this.#readers.get(last.line)?.isReading) return last;
    const words = isSameProgram && last.words.length > 0 ? last.words : argumentsOf(pid);
    const files = [...(attempt(() => openFiles(pid))?.values() ?? [])];
    return {
      ...sighting,
      words,
      line: words === last?.words ? last.line : words.join("\0"),
      files,
      folder: folderOf(pid),
    };
  }

  #noteOutputs(): void {
    const readers = [...this.#readers.values()];
    for (const { files, folder } of this.#processes.values()) {
      for (const { path, offsets } of files.filter(({ access }) => access !== "read")) {
        const isNamed = offsets.has(1) || offsets.has(2) || readers.some(({ operands }) => operands.names(path));
        for (const reader of readers) reader.noteWritten(path, isNamed);
      }
      if (folder) for (const reader of readers) reader.noteWorkingIn(folder);
    }
  }

  /** An input that several programs have open counts for the one that has read most of it. */
  async #addUp(): Promise<InputProgress> {
    const byInput = new Map<string | undefined, Reader>();
    for (const reader of this.#readers.values())
      if (reader.n >= (byInput.get(reader.firstInput)?.n ?? 0)) byInput.set(reader.firstInput, reader);
    byInput.delete(undefined);
    const shares = new Map<Reader, Share>();
    for (const reader of byInput.values()) {
      const size = await reader.size();
      if (!size) continue;
      const last = this.#shares.get(reader);
      const n = Math.min(reader.n, size);
      this.#isOpenEnded ||= reader.isReading && size >= SMALLEST_INPUT && reader.n > size * OVERRUN + SMALLEST_INPUT;
      shares.set(reader, { n, size, step: Math.max(last?.step ?? 0, n - (last?.n ?? 0)) });
    }

    const finished = this.#finished;
    const running = new Set(this.#readers.values());
    for (const [reader, { n, size, step }] of this.#shares) {
      if (running.has(reader) || (byInput.has(reader.firstInput) && n < size)) continue;
      finished.n += n + LAST_STEPS * step >= size ? size : n;
      finished.size += size;
      finished.readers++;
    }
    const hasNewReader = [...shares.keys()].some((reader) => !this.#shares.has(reader));
    this.#isOpenEnded ||= hasNewReader && finished.readers >= READERS_OF_A_LOOP;
    this.#shares = shares;
    const sum = (key: "n" | "size"): number =>
      [...shares.values()].reduce((all, share) => all + share[key], finished[key]);
    return { n: sum("n"), size: sum("size"), isOpenEnded: this.#isOpenEnded, finished: finished.readers };
  }
}

function readerFor({ pid, words, folder }: Known): Reader {
  const folders = [folder, startingFolderOf(pid)].filter((path) => path !== undefined);
  return new Reader(new Operands(words.slice(1), folders));
}

function isScript({ path, offsets }: OpenFile, words: readonly string[]): boolean {
  if ([...offsets.keys()].some((fd) => fd < FIRST_SCRIPT_DESCRIPTOR)) return false;
  const script = words.find((word, at) => at > 0 && !word.startsWith("-"));
  return path.endsWith(`/${script?.split("/").at(-1)}`);
}
