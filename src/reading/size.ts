import { spawn } from "node:child_process";
import { closeSync, openSync, statSync } from "node:fs";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { attempt } from "../system/attempt.js";
import { diskSize } from "../system/disk-size.js";
import { bytesOf, type Operand } from "./operands.js";

/** How GNU's find prints sizes, and how BusyBox's does. */
const ACTIONS = [
  ["-printf", "%s\n"],
  ["-exec", "stat", "-c", "%s", "{}", "+"],
];

/** The bytes of a file or a disk, or of all the files in a folder that we can see. */
export async function sizeOf({ path, isFolder }: Operand): Promise<number> {
  if (!isFolder) return attempt(() => statSync(bytesOf(path)).size) || (diskSize(String(bytesOf(path))) ?? 0);
  // Node can't pass a name that isn't UTF-8, but it can pass a descriptor.
  const fd = attempt(() => openSync(bytesOf(path), "r"));
  if (fd === undefined) return 0;
  let size = 0;
  for (const action of ACTIONS) size ||= await addSizes(fd, action).catch(() => 0);
  closeSync(fd);
  return size;
}

/** find walks a folder in a fifth of Node's time. */
function addSizes(folder: number, action: string[]): Promise<number> {
  const find = spawn("find", ["/proc/self/fd/3/", "-type", "f", ...action], {
    stdio: ["ignore", "pipe", "ignore", folder],
  });
  let size = 0;
  createInterface({ input: find.stdout as Readable }).on("line", (line) => {
    size += Number(line);
  });
  return new Promise((resolve, reject) => find.on("error", reject).on("close", () => resolve(size)));
}
