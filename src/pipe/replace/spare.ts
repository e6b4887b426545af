// The spare is the file that collects new data while the old file is still in place.
import { constants, existsSync, openSync, readdirSync, renameSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { attempt } from "../../system/attempt.js";
import { cString, type Libc, linuxLibc } from "../../system/libc.js";
import { inFolder } from "../../system/links.js";
import { inThisNamespace, isAlive } from "../../system/private-folder.js";
import { descriptorPath } from "../../system/proc.js";
import { randomName } from "../../system/random-name.js";
import { rawPath } from "../../system/raw-path.js";

const O_TMPFILE = 0o20000000 | constants.O_DIRECTORY;
const AT_FDCWD = -100;
const AT_SYMLINK_FOLLOW = 0x400;

export class Spare {
  readonly fd: number;
  readonly folder: string;
  /** undefined for as long as the file has no name. */
  path: string | undefined;

  /** Where the system allows, the file has no name, so no command can meet it and a kill leaves nothing. */
  constructor(folder: string, mode: number) {
    this.folder = folder;
    const canBeNamedLater = linuxLibc() && existsSync(descriptorPath("self", 0));
    const unnamed = canBeNamedLater
      ? attempt(() => openSync(rawPath(folder), O_TMPFILE | constants.O_RDWR, mode))
      : undefined;
    if (unnamed !== undefined) {
      this.fd = unnamed;
      return;
    }
    removeLeftovers(folder);
    this.path = inFolder(folder, `${unfinishedPrefix()}${process.pid}-${randomName()}`);
    this.fd = openSync(rawPath(this.path), "wx+", mode);
  }

  /** A file that has no name yet can't take the place of another. */
  moveTo(path: string): void {
    if (this.path === undefined) link(linuxLibc() as Libc, this.fd, path);
    else renameSync(rawPath(this.path), rawPath(path));
    this.path = path;
  }

  remove(): void {
    const { path } = this;
    if (path !== undefined) attempt(() => rmSync(rawPath(path)));
    this.path = undefined;
  }
}

/** Node's own `link` would not follow the path in /proc. */
function link(libc: Libc, fd: number, path: string): void {
  const from = cString(descriptorPath("self", fd));
  if (libc.linkat(AT_FDCWD, from, AT_FDCWD, cString(rawPath(path)), AT_SYMLINK_FOLLOW) === 0) return;
  const errno = -libc.errno();
  throw Object.assign(new Error("the file can't be given a name"), { code: "UNKNOWN", errno });
}

/** A folder may be shared between machines, and a process id means something on only one of them. */
function unfinishedPrefix(): string {
  return `.tqdm-unfinished-${inThisNamespace(hostname().replace(/[^\w.-]/g, ""))}-`;
}

function removeLeftovers(folder: string): void {
  const prefix = unfinishedPrefix();
  for (const name of attempt(() => readdirSync(rawPath(folder))) ?? []) {
    const pid = name.startsWith(prefix) ? /^(\d+)-\w{10}$/.exec(name.slice(prefix.length))?.[1] : undefined;
    if (pid && !isAlive(Number(pid))) attempt(() => rmSync(rawPath(inFolder(folder, name))));
  }
}
