import { constants, readlinkSync, statSync } from "node:fs";
import { basename } from "node:path";
import { type DescriptorInfo, descriptorInfo, descriptorPath, descriptorsOf, processStat } from "./proc.js";

export interface OpenFile {
  name: string;
  offset: number;
  size: number;
  access: DescriptorInfo["access"];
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
      const { access } = info;
      const key = `${stats.dev}:${stats.ino}:${access}`;
      // In append mode the offset is 0 until the first write.
      const appends = access === "write" && info.flags & constants.O_APPEND;
      const offset = Math.max(appends ? stats.size : info.offset, files.get(key)?.offset ?? 0);
      files.set(key, { name: basename(readlinkSync(link)), offset, size: stats.size, access });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EACCES") throw error;
      // It was closed meanwhile.
    }
  }
  return files;
}
