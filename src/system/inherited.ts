// Tells the descriptors that we were given, as by `3>log` or make's job server, from Node's own.
import { existsSync, readdirSync } from "node:fs";
import { attempt } from "./attempt.js";
import { statsOf } from "./file-kind.js";
import { holds } from "./proc.js";

/** Where /dev/fd lists nothing beyond stderr, as on FreeBSD, these are tried. Shells use up to 63 for `<(...)`. */
const USUAL_DESCRIPTORS = 64;

let openAtStart: number[] = [];

/** Call it before opening anything, since our own files would pass for given ones. */
export function noteOpenDescriptors(): void {
  const listed = attempt(() => readdirSync("/dev/fd").map(Number)) ?? [];
  const isListed = listed.length > 3;
  const candidates = isListed ? listed : Array.from({ length: USUAL_DESCRIPTORS }, (_, fd) => fd);
  // The listing holds its own descriptor, which is closed by now. Asking for a path is quicker than a stat.
  const isOpen = (fd: number): boolean => (isListed ? existsSync(`/dev/fd/${fd}`) : statsOf(fd) !== undefined);
  openAtStart = candidates.filter((fd) => fd >= 3 && isOpen(fd)).sort((a, b) => a - b);
}

/** Those from 3 up, in order. A child has to be handed them all: Node closes the low ones, and on macOS every one. */
export function inheritedDescriptors(): number[] {
  return openAtStart.filter(seemsGiven);
}

export function isInherited(fd: number): boolean {
  return fd < 3 || inheritedDescriptors().includes(fd);
}

/** Node's own are event queues, which are no kind of file, and pipes of which it alone holds both ends. */
function seemsGiven(fd: number): boolean {
  const stats = process.platform === "win32" ? undefined : statsOf(fd);
  if (!stats) return false;
  if (!stats.isFIFO()) return stats.isFile() || stats.isDirectory() || stats.isSocket() || stats.rdev !== 0;
  // Without /proc, Node's pipes pass for given ones, which does a child no harm. A kqueue looks like a pipe with no inode.
  if (process.platform !== "linux") return stats.ino !== 0;
  const pipe = `pipe:[${stats.ino}]`;
  const hasBothEnds = holds("self", pipe, "read") && holds("self", pipe, "write");
  return !hasBothEnds || holds(process.ppid, pipe, "read") || holds(process.ppid, pipe, "write");
}
