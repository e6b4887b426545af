import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { isAlive, privateFolder } from "./private-folder.js";

/** A new, empty folder in the private one, or undefined. `name` ends in this process's id. */
export function scratchFolder(name: string): string | undefined {
  try {
    const parent = privateFolder({ create: true });
    if (!parent) return undefined;
    // A process that is killed leaves its folders behind.
    for (const other of readdirSync(parent)) {
      const pid = Number(/^(?:relay|pool).*-(\d+)$/.exec(other)?.[1]);
      if (other === name || (pid && !isAlive(pid))) rmSync(join(parent, other), { recursive: true, force: true });
    }
    mkdirSync(join(parent, name));
    return join(parent, name);
  } catch {
    return undefined;
  }
}
