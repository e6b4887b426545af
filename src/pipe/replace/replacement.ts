import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
} from "node:fs";
import { dirname } from "node:path";
import { attempt } from "../../system/attempt.js";
import { codeOf } from "../../system/error-code.js";
import { statsOf } from "../../system/file-kind.js";
import { withOpen } from "../../system/files.js";
import { linksFrom } from "../../system/links.js";
import { randomName } from "../../system/random-name.js";
import { rawPath } from "../../system/raw-path.js";
import { CopyError, onOutput } from "../copy/io.js";
import type { OpenFile } from "./file.js";
import type { Sink } from "./sink.js";

/** Opens a new file that takes this one's place once it is whole. Otherwise it becomes FILE.partial, and `onKept` is told. */
export function openReplacement(path: string, onKept: (partial: string) => void): OpenFile {
  const target = linksFrom(path).at(-1) ?? path;
  const partial = `${target}.partial`;
  // Not yet FILE.partial, which another run may be writing, or the command may be reading.
  const temporary = `${partial}-${randomName()}`;
  const fd = createLike(target, temporary);
  const keepPartial = (): void => {
    if (!statsOf(temporary)?.size) return rmSync(rawPath(temporary), { force: true });
    attempt(() => renameSync(rawPath(temporary), rawPath(partial)));
    onKept(statsOf(temporary) ? temporary : partial);
  };
  const replace = async (): Promise<void> => {
    const error = await new Promise((resolve) => fsync(fd, resolve));
    if (error) throw new CopyError("output", codeOf(error));
    onOutput(() => closeSync(fd));
    onOutput(() => renameSync(rawPath(temporary), rawPath(target)));
    // This makes the new name last. Some systems can't sync a folder.
    attempt(() => withOpen(dirname(target), fsyncSync));
  };
  const wrap = (inner: Sink): Sink => ({
    ...inner,
    async finish(isWhole) {
      await inner.finish(isWhole);
      if (isWhole) await replace();
      else keepPartial();
    },
    abort: () => inner.abort().finally(keepPartial),
  });
  return { fd, wrap };
}

/** With the old file's mode and, as far as we may, its owner. */
function createLike(oldPath: string, path: string): number {
  const old = statsOf(oldPath);
  if (!old) return openSync(rawPath(path), "wx");
  // A rename would pass over a file's write protection.
  accessSync(rawPath(oldPath), constants.W_OK);
  const fd = openSync(rawPath(path), "wx", 0o600);
  attempt(() => fchownSync(fd, -1, old.gid));
  attempt(() => fchownSync(fd, old.uid, -1));
  attempt(() => fchmodSync(fd, old.mode & 0o7777));
  return fd;
}
