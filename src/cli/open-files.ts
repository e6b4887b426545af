// What Linux tells of another process, through /proc.
import { readdirSync, readFileSync, readlinkSync, statSync } from "node:fs";
import { basename } from "node:path";
import { descriptorInfo } from "../totals/extent.js";

const [ACCESS_MODE, WRITE_ONLY] = [3, 1];

export interface OpenFile {
  name: string;
  offset: number;
  /** null for a file that is being written, whose size says nothing of the end. */
  size: number | null;
}

/** Tells one process from a later one with the same number. undefined once it has exited. */
export function startTimeOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "latin1")
      .replace(/^.*\) /s, "")
      .split(" ");
    return /[ZX]/.test(fields[0] ?? "") ? undefined : fields[19];
  } catch {
    return undefined;
  }
}

/** The regular files that the process has open, each once. Throws if they may not be seen. */
export function openFiles(pid: number): Map<string, OpenFile> {
  const files = new Map<string, OpenFile>();
  for (const fd of readdirSync(`/proc/${pid}/fd`)) {
    try {
      const link = `/proc/${pid}/fd/${fd}`;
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
