import { accessSync, constants, lstatSync, readdirSync } from "node:fs";
import { rawPath } from "../../system/raw-path.js";

const BLOCK = 512;
const RECORD = 20 * BLOCK;
const NAME_FIELD = 100;
const SLASH = Buffer.from("/");

/**
 * The bytes that GNU `tar -cf - MEMBERS` writes, and the lines that `tar -v` prints. Throws if a part can't be read, or if a
 * folder has changed after the given date.
 */
export function measureTar(members: readonly string[], unchangedSince = Infinity): { bytes: number; entries: number } {
  const firstNames = new Map<string, number>();
  const pending = members.map(rootOf).reverse();
  let bytes = 2 * BLOCK;
  let entries = 0;
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const { path, dropped } = entry;
    const stats = lstatSync(path, { bigint: true });
    // tar leaves sockets out.
    if (stats.isSocket()) continue;
    if (stats.isFile() && stats.size > 0n) accessSync(path, constants.R_OK);
    const nameLength = path.length - dropped + (stats.isDirectory() ? 1 : 0);
    const identity = stats.nlink > 1n && !stats.isDirectory() ? `${stats.dev}:${stats.ino}` : "";
    const linkLength = firstNames.get(identity);
    entries++;
    bytes += BLOCK + longName(nameLength);
    if (linkLength !== undefined) bytes += longName(linkLength);
    else if (stats.isFile()) bytes += roundUp(Number(stats.size), BLOCK);
    else if (stats.isSymbolicLink()) bytes += longName(Number(stats.size));
    else if (stats.isDirectory())
      for (const name of namesIn(path, unchangedSince))
        pending.push({ path: Buffer.concat([path, SLASH, name]), dropped });
    if (identity && linkLength === undefined) firstNames.set(identity, nameLength);
  }
  return { bytes: roundUp(bytes, RECORD), entries };
}

/** Names are bytes, since they needn't be UTF-8. tar drops a leading / and anything up to the last .. from them. */
function rootOf(member: string): { path: Buffer; dropped: number } {
  const root = member.replace(/(?<=.)\/+$/, "");
  const dropped = Buffer.byteLength(/^(?:(?:.*\/)?\.\.(?:\/|$))?\/*/.exec(root)?.[0] ?? "");
  return { path: Buffer.from(rawPath(root)), dropped };
}

function namesIn(folder: Buffer, unchangedSince: number): Buffer[] {
  const names = readdirSync(folder, "buffer");
  const changedAt = unchangedSince < Infinity ? lstatSync(folder).mtimeMs : 0;
  // A date in the future is only a wrong clock's.
  if (changedAt >= unchangedSince && changedAt <= Date.now())
    throw Object.assign(new Error("it is changing"), { path: String(folder) });
  return names;
}

/** A name that overflows the header goes in an entry of its own. */
function longName(length: number): number {
  return length > NAME_FIELD ? BLOCK + roundUp(length + 1, BLOCK) : 0;
}

function roundUp(size: number, unit: number): number {
  return Math.ceil(size / unit) * unit;
}
