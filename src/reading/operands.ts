// Which files and folders a process's arguments name. Paths are latin1 in this folder, so that they stand for any bytes.
import { realpathSync, statSync } from "node:fs";
import { isAbsolute } from "node:path";
import { attempt } from "../system/attempt.js";

/** How many of the first arguments are tried as the folder that the others are relative to, as with tar's -C. */
const MOST_BASES = 16;

export interface Operand {
  path: string;
  isFolder: boolean;
  /** It may be the value of an option, such as --exclude. */
  isValue: boolean;
}

interface Name {
  name: string;
  isValue: boolean;
}

export function bytesOf(path: string): Buffer {
  return Buffer.from(path, "latin1");
}

export function contains(outer: string, path: string): boolean {
  return path === outer || path.startsWith(outer === "/" ? "/" : `${outer}/`);
}

/** The ways to read one command line: relative to each folder that it names, and then to each of its own. */
export class Operands {
  readonly #readings: Operand[][];

  constructor(words: readonly string[], folders: readonly string[]) {
    const names = words.flatMap((word, at) => namesIn(word, words[at - 1] ?? ""));
    const plain = [...new Set(folders)].map((folder) => resolveAll(names, folder));
    const bases = (plain[0] ?? []).slice(0, MOST_BASES).filter(({ isFolder }) => isFolder);
    const relative = names.filter(({ name }) => !isAbsolute(name)).slice(0, 4 * MOST_BASES);
    const rebased = bases.filter(({ path }) => !folders.includes(path)).map(({ path }) => resolveAll(relative, path));
    this.#readings = [...rebased, ...plain];
  }

  /** The operand that comes closest to a file, and the others of the same reading that are likely to be read too. */
  find(file: string): { found: Operand; others: Operand[] } | undefined {
    let best: { found: Operand; reading: Operand[] } | undefined;
    for (const reading of this.#readings) {
      for (const operand of reading) {
        const isCloser = operand.path.length > (best?.found.path.length ?? 0);
        if (isCloser && contains(operand.path, file)) best = { found: operand, reading };
      }
    }
    return (
      best && {
        found: best.found,
        others: best.reading.filter(({ path, isValue }) => !isValue && !contains(path, file)),
      }
    );
  }

  names(file: string): boolean {
    return this.#readings.some((reading) => reading.some(({ path }) => path === file));
  }
}

/** The word itself, and what follows in `if=FILE` or `-CDIR`. */
function namesIn(word: string, before: string): Name[] {
  const value = /^(?:[^=]*=|-[a-z])(.+)/is.exec(word)?.[1];
  const own = { name: word, isValue: /^--[^=]+$/.test(before) };
  return value === undefined ? [own] : [own, { name: value, isValue: true }];
}

function resolveAll(names: readonly Name[], folder: string): Operand[] {
  return names.flatMap(({ name, isValue }) => {
    const given = bytesOf(isAbsolute(name) ? name : `${folder}/${name}`);
    const stats = name ? attempt(() => statSync(given, { throwIfNoEntry: false })) : undefined;
    const hasData = stats && (stats.isDirectory() || stats.isFile() || stats.isBlockDevice());
    const path = hasData ? attempt(() => realpathSync.native(given, "latin1")) : undefined;
    return path ? { path, isFolder: Boolean(stats?.isDirectory()), isValue } : [];
  });
}
