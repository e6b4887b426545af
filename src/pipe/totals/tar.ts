import { accessSync, type BigIntStats, constants, lstatSync, readdirSync } from "node:fs";
import { rawPath } from "../../system/raw-path.js";

const BLOCK = 512;
const RECORD = 20 * BLOCK;
const NAME_FIELD = 100;
const SLASH = Buffer.from("/");

/** The bytes that GNU `tar -cf - DIR` writes, and the lines that `tar -v` prints. */
export function measureTar(directory: string): { bytes: number; entries: number } {
  const root = directory.replace(/(?<=.)\/+$/, "");
  // tar drops a leading / and anything up to the last .. from the names that it stores.
  const dropped = Buffer.byteLength(/^(?:(?:.*\/)?\.\.(?:\/|$))?\/*/.exec(root)?.[0] ?? "");
  const firstNames = new Map<string, number>();
  // Names are bytes, since they needn't be UTF-8.
  const pending = [Buffer.from(rawPath(root))];
  let bytes = 2 * BLOCK;
  let entries = 0;
  for (let path = pending.pop(); path; path = pending.pop()) {
    const stats = archivable(path);
    if (!stats) continue;
    const nameLength = path.length - dropped + (stats.isDirectory() ? 1 : 0);
    const identity = stats.nlink > 1n && !stats.isDirectory() ? `${stats.dev}:${stats.ino}` : "";
    const linkLength = firstNames.get(identity);
    entries++;
    bytes += BLOCK + longName(nameLength);
    if (linkLength !== undefined) bytes += longName(linkLength);
    else if (stats.isFile()) bytes += roundUp(Number(stats.size), BLOCK);
    else if (stats.isSymbolicLink()) bytes += longName(Number(stats.size));
    else if (stats.isDirectory()) for (const name of namesIn(path)) pending.push(Buffer.concat([path, SLASH, name]));
    if (identity && linkLength === undefined) firstNames.set(identity, nameLength);
  }
  return { bytes: roundUp(bytes, RECORD), entries };
}

/** tar leaves out sockets, and what it can't read. */
function archivable(path: Buffer): BigIntStats | undefined {
  try {
    const stats = lstatSync(path, { bigint: true });
    if (stats.isDirectory() || (stats.isFile() && stats.size > 0n)) accessSync(path, constants.R_OK);
    return stats.isSocket() ? undefined : stats;
  } catch {
    return undefined;
  }
}

function namesIn(directory: Buffer): Buffer[] {
  try {
    return readdirSync(directory, "buffer");
  } catch {
    return [];
  }
}

/** A name that overflows the header goes in an entry of its own. */
function longName(length: number): number {
  return length > NAME_FIELD ? BLOCK + roundUp(length + 1, BLOCK) : 0;
}

function roundUp(size: number, unit: number): number {
  return Math.ceil(size / unit) * unit;
}
