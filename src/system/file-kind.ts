import { fstatSync, readdirSync, type Stats, statSync } from "node:fs";
import { attempt } from "./attempt.js";
import { rawPath } from "./raw-path.js";

/** A disk is a block device or a raw disk. A device is any other, such as a terminal or /dev/null. */
export type FileKind = "file" | "directory" | "disk" | "device" | "pipe" | "socket";

const RAW_DISK_NAMES: Partial<Record<NodeJS.Platform, RegExp>> = {
  darwin: /^rdisk\d/,
  freebsd: /^(?:a?da|nda|nvd|vtbd|xbd|md|mmcsd)\d/,
  netbsd: /^r(?:sd|wd|ld|dk|vnd)\d/,
  openbsd: /^r(?:sd|wd|vnd)\d/,
};

/** For a path or a descriptor. undefined if there is nothing, or it may not be looked at. */
export function statsOf(source: string | number): Stats | undefined {
  return attempt(() => (typeof source === "string" ? statSync(rawPath(source)) : fstatSync(source)));
}

export function kindOf(source: string | number): FileKind | undefined {
  const stats = statsOf(source);
  if (!stats) return undefined;
  if (stats.isFile()) return "file";
  if (stats.isDirectory()) return "directory";
  if (stats.isBlockDevice() || isRawDisk(source)) return "disk";
  if (stats.isFIFO()) return "pipe";
  return stats.isSocket() ? "socket" : "device";
}

/** On macOS and the BSDs a disk may be a character device, which takes only whole sectors. Only its name tells. */
export function isRawDisk(source: string | number): boolean {
  const names = RAW_DISK_NAMES[process.platform];
  const stats = names && statsOf(source);
  if (!stats?.isCharacterDevice()) return false;
  const disks = (attempt(() => readdirSync("/dev")) ?? []).filter((name) => names?.test(name));
  return disks.some((name) => statsOf(`/dev/${name}`)?.rdev === stats.rdev);
}

/** Whether it is a device that makes up its data, and never ends. */
export function isEndless(source: string | number): boolean {
  const isSameDevice = (path: string): boolean => statsOf(path)?.rdev === statsOf(source)?.rdev;
  return kindOf(source) === "device" && ["/dev/zero", "/dev/random", "/dev/urandom"].some(isSameDevice);
}

/** Whether what is written to the one is read from the other. A terminal or a socket has a way in each direction. */
export function isSameData(first: string | number, second: string | number): boolean {
  const [one, other] = [statsOf(first), statsOf(second)];
  if (!one || !other) return false;
  if (kindOf(first) === "disk") return kindOf(second) === "disk" && one.rdev === other.rdev;
  return (one.isFile() || one.isFIFO()) && one.ino !== 0 && one.ino === other.ino && one.dev === other.dev;
}
