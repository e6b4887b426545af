import { lstatSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "./attempt.js";
import { pidNamespace, processStat } from "./proc.js";

/** The folder through which this user's processes talk. undefined if it is missing, or if anyone else could enter it. */
export function privateFolder({ create }: { create: boolean }): string | undefined {
  const { XDG_RUNTIME_DIR, TMPDIR, TEMP } = process.env;
  const uid = process.geteuid?.();
  // XDG_RUNTIME_DIR may be another user's, after su.
  for (const parent of [XDG_RUNTIME_DIR, TMPDIR || TEMP || "/tmp"]) {
    try {
      if (!parent) continue;
      const path = join(parent, `tqdm-${uid ?? "user"}`);
      if (create && !lstatSync(path, { throwIfNoEntry: false })) attempt(() => mkdirSync(path, { mode: 0o700 }));
      const stats = lstatSync(path, { throwIfNoEntry: false });
      if (!stats) continue;
      // Windows has no modes, and a temporary folder for each user.
      return stats.isDirectory() && (uid === undefined || (stats.uid === uid && (stats.mode & 0o077) === 0))
        ? path
        : undefined;
    } catch {
      // Try the next.
    }
  }
  return undefined;
}

/** Marks a name that is used with process ids. Containers can share a folder, and the ids of one mean nothing in another. */
export function inThisNamespace(name: string): string {
  const namespace = pidNamespace();
  return namespace ? `${name}.${namespace}` : name;
}

export function processFolderName(kind: string, pid: number): string {
  return `${inThisNamespace(kind)}-${pid}`;
}

/** A new, empty folder in the private one, for this process. undefined if there is no safe place for it. */
export function processFolder(kind: string): string | undefined {
  const parent = privateFolder({ create: true });
  if (!parent) return undefined;
  const name = processFolderName(kind, process.pid);
  return attempt(() => {
    // A process that is killed leaves its folders behind.
    for (const other of readdirSync(parent)) {
      const [, otherKind = "", pid] = /^((?:spool|pool)\w*).*-(\d+)$/.exec(other) ?? [];
      const isLeftOver = other === processFolderName(otherKind, Number(pid)) && !isAlive(Number(pid));
      if (other === name || isLeftOver) removeFolder(join(parent, other));
    }
    mkdirSync(join(parent, name));
    return join(parent, name);
  });
}

/** Tries again if another process adds a file meanwhile. Never throws. */
export function removeFolder(path: string): void {
  attempt(() => rmSync(path, { recursive: true, force: true, maxRetries: 3, retryDelay: 1 }));
}

/** Whether the process that left something there is still running. */
export function isAlive(pid: number): boolean {
  try {
    // A process that has died still answers until its parent has waited for it.
    return process.kill(pid, 0) && !processStat(pid)?.hasExited;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
