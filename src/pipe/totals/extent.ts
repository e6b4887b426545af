import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { descriptorInfo } from "../../system/proc.js";
import { rawPath } from "../../system/raw-path.js";

/** The part of a file or block device that is still to be read. `source` is a path or a descriptor. */
export interface Extent {
  source: string | number;
  start: number;
  end: number;
}

/** undefined for a pipe, a terminal or anything else whose size can't be known. Throws if it can't be read. */
export function extentOf(source: string | number): Extent | undefined {
  const stats = typeof source === "string" ? statSync(rawPath(source)) : fstatSync(source);
  if (stats.isDirectory()) throw new Error("a directory has no bytes to read");
  if (!stats.isFile() && !stats.isBlockDevice()) return undefined;
  const end = withOpen(source, (fd) => (stats.isFile() ? stats.size : deviceSize(fd)));
  return {
    source,
    start: typeof source === "string" ? 0 : Math.min(end, descriptorInfo("self", source)?.offset ?? 0),
    end,
  };
}

export function withOpen<Result>(source: string | number, use: (fd: number) => Result): Result {
  if (typeof source === "number") return use(source);
  const fd = openSync(rawPath(source), "r");
  try {
    return use(fd);
  } finally {
    closeSync(fd);
  }
}

/** stat gives a device no size, and Node can't seek, so this looks for the first sector that can't be read. */
export function deviceSize(fd: number): number {
  const sector = Buffer.alloc(512);
  const exists = (index: number): boolean => readSync(fd, sector, 0, sector.length, index * sector.length) > 0;
  let [low, high] = [0, 2 ** 43];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (exists(middle)) low = middle + 1;
    else high = middle;
  }
  return low * sector.length;
}
