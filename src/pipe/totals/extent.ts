import { diskSize } from "../../system/disk-size.js";
import { kindOf, statsOf } from "../../system/file-kind.js";
import { withOpen } from "../../system/files.js";
import { descriptorInfo } from "../../system/proc.js";

/** The part of a file or block device that is still to be read. `source` is a path or a descriptor. */
export interface Extent {
  source: string | number;
  start: number;
  end: number;
}

/** undefined for a pipe, a terminal or anything else whose size can't be known. Throws if it can't be read. */
export function extentOf(source: string | number): Extent | undefined {
  const kind = kindOf(source);
  if (kind === "directory") throw new Error("a directory has no bytes to read");
  if (kind === "pipe" || kind === "socket" || kind === "device") return undefined;
  const end = withOpen(source, (fd) => (kind === "disk" ? diskSize(fd) : statsOf(fd)?.size));
  const offset = typeof source === "string" ? 0 : (descriptorInfo("self", source)?.offset ?? 0);
  return end === undefined ? undefined : { source, start: Math.min(end, offset), end };
}
