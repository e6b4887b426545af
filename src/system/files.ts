import {
  chmodSync,
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { attempt } from "./attempt.js";
import { sleepSync } from "./clock.js";
import { randomName } from "./random-name.js";
import { rawPath } from "./raw-path.js";

const RENAME_TRIES = process.platform === "win32" ? 20 : 1;
const RENAME_PAUSE_MS = 10;

/** Replaces a file in one step, so that a reader never sees half of it. Without `mode`, it keeps the one it has. */
export function replaceFile(path: string, text: string, mode?: number): void {
  const old = statSync(path, { throwIfNoEntry: false });
  // Renaming over /dev/null or a named pipe would destroy it.
  if (old && !old.isFile()) throw new Error("it is not a regular file");
  const draft = join(dirname(path), `.${basename(path).slice(0, 50)}.${randomName()}`);
  try {
    writeFileSync(draft, text, { flag: "wx", mode: mode ?? old?.mode });
    if (old) attempt(() => chmodSync(draft, mode ?? old.mode));
    renameOver(draft, path);
  } catch (error) {
    attempt(() => rmSync(draft));
    throw error;
  }
}

/** A path is opened for reading, and closed again. A descriptor is used as it is. */
export function withOpen<Result>(source: string | number, use: (fd: number) => Result): Result {
  if (typeof source === "number") return use(source);
  const fd = openSync(rawPath(source), "r");
  try {
    return use(fd);
  } finally {
    closeSync(fd);
  }
}

/** Makes a folder and its parents. Node's own way never returns where a parent refuses with ENOENT, as /proc does. */
export function makeFolder(path: string, mode?: number): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeFolder(dirname(path), mode);
  try {
    mkdirSync(path, { mode });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}

/** A file system error's cause, without its code and path. */
export function causeOf(error: unknown): string {
  return (error as Error).message.replace(/^\w+: |, \w+ '.*/gs, "");
}

/** Windows refuses for as long as someone has the file open. */
function renameOver(from: string, to: string): void {
  for (let tries = 1; ; tries++, sleepSync(RENAME_PAUSE_MS)) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (tries >= RENAME_TRIES) throw error;
    }
  }
}
