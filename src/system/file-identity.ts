import { fstatSync, statSync } from "node:fs";
import { attempt } from "./attempt.js";
import { rawPath } from "./raw-path.js";

/** Whether two descriptors or paths lead to the same file, pipe or terminal. */
export function isSameFile(first: number | string, second: number | string): boolean {
  const identity = identityOf(first);
  return identity !== undefined && identity === identityOf(second);
}

export function identityOf(source: number | string): string | undefined {
  const stats = attempt(() =>
    typeof source === "string" ? statSync(rawPath(source), { bigint: true }) : fstatSync(source, { bigint: true }),
  );
  return stats?.ino ? `${stats.dev}-${stats.ino}` : undefined;
}
