// Which files and folders a process's arguments name. Paths are latin1 in this folder, so that they stand for any bytes.
import { realpathSync, statSync } from "node:fs";
import { isAbsolute } from "node:path";
import { attempt } from "../../system/attempt.js";

/** How many of the first arguments are tried as the folder that the others are relative to, as with tar's -C. */
const MOST_BASES = 16;
/** Looking each of more names than this up would cost too much. They come from a glob, and are taken as they are. */
const MOST_LOOKED_UP = 200;

export interface Operand {
  path: string;
  /** undefined for a folder, and for an operand that wasn't looked up. */
  fileSize: number | undefined;
  /** It may be the value of an option, such as --exclude. */
  isValue: boolean;
}

/** One way to resolve a command line's names, by their paths. */
export type Resolution = ReadonlyMap<string, Operand>;

interface Name {
  name: string;
  isValue: boolean;
}

export function bytesOf(path: string): Buffer {
  return Buffer.from(path, "latin1");
}

/** The path itself, and then each folder above it. */
export function pathsAbove(path: string): string[] {
  const paths = [path];
  for (let end = path.lastIndexOf("/"); end > 0; end = path.lastIndexOf("/", end - 1)) paths.push(path.slice(0, end));
  return path === "/" ? paths : [...paths, "/"];
}

/** The ways to resolve one command line: relative to each folder that it names, and then to each of its own. */
export class Operands {
  readonly #resolutions: Resolution[];
  /** Relative to the process's current folder. */
  readonly plain: Resolution;

  constructor(words: readonly string[], folders: readonly string[]) {
    const names = words.flatMap((word, at) => namesIn(word, words[at - 1] ?? ""));
    const plain = [...new Set(folders)].map((folder) => resolveAll(names, folder));
    this.plain = plain[0] ?? new Map();
    const first = [...resolveAll(names.slice(0, MOST_BASES), folders[0] ?? "").values()];
    const bases = first.filter(({ path, fileSize }) => fileSize === undefined && !folders.includes(path));
    const relative = names.filter(({ name }) => !isAbsolute(name)).slice(0, 4 * MOST_BASES);
    this.#resolutions = [...bases.map(({ path }) => resolveAll(relative, path)), ...plain];
  }

  /** The operand that comes closest to a file, and the resolution that it belongs to. */
  find(file: string): { operand: Operand; resolution: Resolution } | undefined {
    for (const path of pathsAbove(file)) {
      const resolution = this.#resolutions.find((each) => each.has(path));
      if (resolution) return { operand: resolution.get(path) as Operand, resolution };
    }
    return undefined;
  }

  names(file: string): boolean {
    return this.#resolutions.some((resolution) => resolution.has(file));
  }
}

/** The word itself, and what follows in `if=FILE` or `-CDIR`. */
function namesIn(word: string, before: string): Name[] {
  const value = /^(?:[^=]*=|-[a-z])(.+)/is.exec(word)?.[1];
  const own = { name: word, isValue: /^--[^=]+$/.test(before) };
  return value === undefined ? [own] : [own, { name: value, isValue: true }];
}

function resolveAll(names: readonly Name[], folder: string): Resolution {
  const operands = new Map<string, Operand>();
  for (const [index, { name, isValue }] of names.entries()) {
    if (!name) continue;
    const path = isAbsolute(name) ? name : `${folder}/${name}`;
    const found =
      index < MOST_LOOKED_UP ? lookUp(path) : { path: path.replace(/\/\.(?=\/)|\/+$/g, ""), fileSize: undefined };
    if (found && (!isValue || !operands.has(found.path))) operands.set(found.path, { ...found, isValue });
  }
  return operands;
}

function lookUp(given: string): Omit<Operand, "isValue"> | undefined {
  const stats = attempt(() => statSync(bytesOf(given), { throwIfNoEntry: false }));
  if (!stats || !(stats.isDirectory() || stats.isFile() || stats.isBlockDevice())) return undefined;
  const path = attempt(() => realpathSync.native(bytesOf(given), "latin1"));
  return path === undefined ? undefined : { path, fileSize: stats.isDirectory() ? undefined : stats.size };
}
