import { constants, openSync, realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import { attempt } from "./attempt.js";
import { linuxLibc } from "./libc.js";
import { linksFrom } from "./links.js";
import { descriptorInfo, descriptorPath } from "./proc.js";
import { rawPath } from "./raw-path.js";

const SEEK_CUR = 1;

/** Opens what the descriptor writes to anew, in a non-blocking mode that its other users don't see. Linux only. */
export function reopenNonBlocking(fd: number): number | undefined {
  // The kernel would open even a pipe's reading end for writing.
  if (descriptorInfo("self", fd)?.access === "read") return undefined;
  const flags = constants.O_WRONLY | constants.O_NONBLOCK | constants.O_NOCTTY;
  return attempt(() => openSync(descriptorPath("self", fd), flags));
}

/** The descriptor of ours that a path such as /dev/stdout or /dev/fd/3 stands for. */
export function descriptorNamedBy(path: string): number | undefined {
  const ours = ["/dev/fd", dirname(descriptorPath(process.pid, 0))];
  const isOurs = (link: string): boolean =>
    ours.includes(attempt(() => realpathSync.native(rawPath(dirname(link)))) ?? "");
  const link = linksFrom(path).find((each) => isOurs(each) && /^\d+$/.test(basename(each)));
  return link === undefined ? undefined : Number(basename(link));
}

/** Moves a descriptor on by a distance. Returns the new offset, or -1. */
export type Seek = (distance: number) => number;

/** undefined in append mode, where the offset means nothing, and wherever there is no lseek to call. */
export function seekerFor(fd: number): Seek | undefined {
  const info = descriptorInfo("self", fd);
  if (!info || info.flags & constants.O_APPEND) return undefined;
  const libc = linuxLibc();
  return libc && ((distance) => libc.lseek(fd, distance, SEEK_CUR));
}
