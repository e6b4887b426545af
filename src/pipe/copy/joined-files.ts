import { closeSync, openSync, readSync } from "node:fs";
import { codeOf } from "../../system/error-code.js";
import { rawPath } from "../../system/raw-path.js";
import type { Io } from "./io.js";

/** Data that has been read is passed on after this many files at the latest, so that a slow disk holds little back. */
const MOST_FILES_A_READ = 256;

/**
 * Reads regular files as one stream, so that many small ones share a write. A file that fails is reported with its
 * error's code, and the rest go on.
 */
export function joinedFiles(paths: readonly string[], onFailure: (path: string, code: string) => void): Io["read"] {
  let next = 0;
  let fd: number | undefined;
  /** Returns 0 once this file has no more. */
  const readOn = (path: string, buffer: Buffer, start: number, end: number): number => {
    try {
      fd ??= openSync(rawPath(path), "r");
      return readSync(fd, buffer, start, end - start, null);
    } catch (error) {
      onFailure(path, codeOf(error));
      return 0;
    }
  };
  return (_, buffer, length) => {
    const first = next;
    let filled = 0;
    while (next < paths.length && filled < length && (filled === 0 || next - first < MOST_FILES_A_READ)) {
      const read = readOn(paths[next] as string, buffer, filled, length);
      filled += read;
      if (read > 0) continue;
      if (fd !== undefined) closeSync(fd);
      fd = undefined;
      next++;
    }
    return filled;
  };
}
