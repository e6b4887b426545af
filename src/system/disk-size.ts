import { readFileSync, readSync } from "node:fs";
import { attempt } from "./attempt.js";
import { kindOf, statsOf } from "./file-kind.js";
import { withOpen } from "./files.js";
import { descriptorInfo } from "./proc.js";

const SECTOR = 512;

/** The size of a block device, to which stat gives none. undefined for anything else, or if it can't be found. */
export function diskSize(source: string | number): number | undefined {
  if (kindOf(source) !== "disk") return undefined;
  return attempt(() => listedSize(source)) ?? attempt(() => withOpen(source, readableSize));
}

/** A disk can also run out of space before its end, if it is an image in a file. Where that can't be told, it hasn't. */
export function isAtEndOfDisk(fd: number): boolean {
  return kindOf(fd) === "disk" && (descriptorInfo("self", fd)?.offset ?? Infinity) >= (diskSize(fd) ?? 0);
}

/** Linux tells it even to those who may not read the device. */
function listedSize(source: string | number): number {
  const device = BigInt(statsOf(source)?.rdev ?? 0);
  const major = (device >> 8n) & 0xfffn;
  const minor = (device & 0xffn) | ((device >> 12n) & 0xfff00n);
  return SECTOR * Number(readFileSync(`/sys/dev/block/${major}:${minor}/size`, "latin1"));
}

/** Node can't seek, so this looks for the first sector that can't be read. */
export function readableSize(fd: number): number {
  const sector = Buffer.alloc(SECTOR);
  const exists = (index: number): boolean => readSync(fd, sector, 0, SECTOR, index * SECTOR) > 0;
  let [low, high] = [0, 2 ** 43];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (exists(middle)) low = middle + 1;
    else high = middle;
  }
  return low * SECTOR;
}
