import { fchmodSync, fchownSync, fstatSync, ftruncateSync, statSync } from "node:fs";
import { constants } from "node:os";
import { attempt } from "./attempt.js";
import { withOpen } from "./files.js";
import { cString, type Libc, linuxLibc } from "./libc.js";
import { rawPath } from "./raw-path.js";

/** Linux's limit for an attribute's value, and for the list of their names. */
const LARGEST_ATTRIBUTE = 65_536;
/** The request's number holds the size of a long. */
const FS_IOC_GETFLAGS = ["arm", "ia32"].includes(process.arch) ? 0x80046601 : 0x80086601;
/** These say how the file system has stored the data: huge, in extents, or inline. */
const LAYOUT_FLAGS = 0x40000 | 0x80000 | 0x10000000;

/**
 * Gives an open file the owner, group, mode, ACL and extended attributes of the file at `path`. Returns false if any of
 * them can't be seen or can't be set, or if the two files differ in the flags of `chattr`.
 */
export function copyAttributes(path: string, fd: number): boolean {
  const libc = linuxLibc();
  if (!libc) return false;
  const copy = (): boolean => {
    const { uid, gid, mode } = statSync(rawPath(path));
    if (withOpen(path, (old) => inodeFlags(libc, old)) !== inodeFlags(libc, fd)) return false;
    fchownSync(fd, uid, gid);
    // An ACL is one of these. It must come before the mode, whose group bits would otherwise open the file to the group.
    if (!copyExtendedAttributes(libc, cString(rawPath(path)), fd)) return false;
    fchmodSync(fd, mode & 0o7777);
    const copied = fstatSync(fd);
    // Writing to a file drops its set-user-ID bit and its capabilities, by the kernel's rules. Truncating does the same.
    ftruncateSync(fd, copied.size);
    // Some file systems accept these calls and do nothing.
    return copied.uid === uid && copied.gid === gid && copied.mode === mode;
  };
  return attempt(copy) ?? false;
}

/** Those that `chattr` sets. 0 where there are none. */
function inodeFlags(libc: Libc, fd: number): number {
  const answer = new Int32Array(2);
  return libc.ioctl(fd, FS_IOC_GETFLAGS, answer) < 0 ? 0 : (answer[0] ?? 0) & ~LAYOUT_FLAGS;
}

function copyExtendedAttributes(libc: Libc, path: Buffer, fd: number): boolean {
  const memory = Buffer.alloc(LARGEST_ATTRIBUTE);
  const namesListed = (length: number): string[] | undefined => {
    if (length < 0) return libc.errno() === constants.errno.ENOTSUP ? [] : undefined;
    return memory.toString("latin1", 0, length).split("\0").slice(0, -1);
  };
  const wanted = namesListed(libc.listxattr(path, memory, memory.length));
  // A new file inherits its folder's default ACL, which the old one may not have.
  const inherited = namesListed(libc.flistxattr(fd, memory, memory.length));
  if (!wanted || !inherited) return false;
  const nameOf = (name: string): Buffer => cString(Buffer.from(name, "latin1"));
  const remove = (name: string): boolean => libc.fremovexattr(fd, nameOf(name)) === 0;
  const copy = (name: string): boolean => {
    const length = libc.getxattr(path, nameOf(name), memory, memory.length);
    return length >= 0 && libc.fsetxattr(fd, nameOf(name), memory, length, 0) === 0;
  };
  return inherited.filter((name) => !wanted.includes(name)).every(remove) && wanted.every(copy);
}
