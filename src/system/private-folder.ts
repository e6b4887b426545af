import { lstatSync, mkdirSync } from "node:fs";
import { join } from "node:path";

/** Where this user's processes meet. undefined if it is missing, or if anyone else could enter it. */
export function privateFolder({ create }: { create: boolean }): string | undefined {
  const { XDG_RUNTIME_DIR, TMPDIR, TEMP } = process.env;
  const uid = process.geteuid?.();
  // XDG_RUNTIME_DIR may be another user's, after su.
  for (const parent of [XDG_RUNTIME_DIR, TMPDIR || TEMP || "/tmp"]) {
    try {
      if (!parent) continue;
      const path = join(parent, `tqdm-${uid ?? "user"}`);
      if (create && !lstatSync(path, { throwIfNoEntry: false })) mkdirSync(path, { mode: 0o700, recursive: true });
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

/** Whether the process that left something there is still about. */
export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
