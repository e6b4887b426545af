import { readlinkSync, statSync } from "node:fs";
import { basename } from "node:path";
import { descriptorInfo, descriptorPath, descriptorsOf, processStat } from "../../system/proc.js";

const [ACCESS_MODE, WRITE_ONLY] = [3, 1];

export interface OpenFile {
  name: string;
  offset: number;
  /** null for a file that is being written, whose size says nothing of the end. */
  size: number | null;
}

/** Tells one process from a later one with the same number. undefined once it has exited. */
export function startTimeOf(pid: number): string | undefined {
  const stat = processStat(pid);
  return stat?.hasExited ? undefined : stat?.startTime;
}

/** The regular files that the process has open, each once. Throws if they may not be seen. */
export function openFiles(pid: number): Map<string, OpenFile> {
  const files = new Map<string, OpenFile>();
  for (const fd of descriptorsOf(pid)) {
    try {
      const link = descriptorPath(pid, fd);
      const stats = statSync(link);
      const info = stats.isFile() ? descriptorInfo(pid, fd) : undefined;
      if (!info) continue;
      const isWritten = (info.flags & ACCESS_MODE) === WRITE_ONLY;
      const key = `${stats.dev}:${stats.ino}:${isWritten}`;
      const offset = Math.max(info.offset, files.get(key)?.offset ?? 0);
      files.set(key, { name: basename(readlinkSync(link)), offset, size: isWritten ? null : stats.size });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EACCES") throw error;
      // It was closed meanwhile.
    }
  }
  return files;
}
