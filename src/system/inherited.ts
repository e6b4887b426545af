// Tells the descriptors that we were given, as by `3>log` or make's job server, from Node's own.
import { kindOf, statsOf } from "./file-kind.js";
import { descriptorInfo, holds } from "./proc.js";

/** Node marks these to be closed in its children, and those that follow them without a gap. */
const LAST_ALWAYS_CLOSED = 15;
const O_CLOEXEC = 0o2000000;

/** The descriptors from 3 up that a child gets only if it is handed them. */
export function closedInChildren(): number[] {
  const fds: number[] = [];
  for (let fd = 3; fd <= LAST_ALWAYS_CLOSED || seemsGiven(fd); fd++) fds.push(fd);
  return fds;
}

export function isInherited(fd: number): boolean {
  if (fd < 3) return true;
  if (closedInChildren().includes(fd)) return seemsGiven(fd);
  return kindOf(fd) !== undefined && ((descriptorInfo("self", fd)?.flags ?? 0) & O_CLOEXEC) === 0;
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
