import { constants, readlinkSync, statSync } from "node:fs";
import { diskSize } from "./disk-size.js";
import {
  type DescriptorInfo,
  descriptorInfo,
  descriptorPath,
  descriptorsOf,
  liveThreadOf,
  processStat,
} from "./proc.js";

export interface OpenFile {
  /** As latin1, since it needn't be UTF-8. */
  path: string;
  /** By descriptor. */
  offsets: Map<number, number>;
  /** The furthest of them. */
  offset: number;
  size: number;
  access: DescriptorInfo["access"];
}

/** Tells one process from a later one with the same number. undefined once it has exited. */
export function startTimeOf(pid: number): string | undefined {
  const stat = processStat(pid);
  return stat?.hasExited ? undefined : stat?.startTime;
}

/** The regular files and disks that the process has open, each once. Throws if they may not be seen. */
export function openFiles(processId: number): Map<string, OpenFile> {
  const pid = liveThreadOf(processId);
  const files = new Map<string, OpenFile>();
  for (const fd of descriptorsOf(pid)) {
    try {
      const link = descriptorPath(pid, fd);
      const path = readlinkSync(link, "latin1");
      if (!path.startsWith("/")) continue;
      const stats = statSync(link);
      const info = stats.isFile() || stats.isBlockDevice() ? descriptorInfo(pid, fd) : undefined;
      // The number may have gone to another file meanwhile.
      if (!info || readlinkSync(link, "latin1") !== path) continue;
      const { access } = info;
      const key = `${stats.dev}:${stats.ino}:${access}`;
      // In append mode the offset is 0 until the first write.
      const appends = access === "write" && info.flags & constants.O_APPEND;
      const offset = Math.max(appends ? stats.size : info.offset, files.get(key)?.offset ?? 0);
      const offsets = (files.get(key)?.offsets ?? new Map<number, number>()).set(Number(fd), info.offset);
      const size = stats.isFile() ? stats.size : (diskSize(link) ?? 0);
      files.set(key, { path, offsets, offset, size, access });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EACCES") throw error;
      // It was closed meanwhile.
    }
  }
  return files;
}
