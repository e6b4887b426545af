import { diskSize } from "../../system/disk-size.js";
import { spawn } from "../../system/spawn.js";
import { bytesOf, type Operand } from "./operands.js";

/** How GNU's find prints a file's size, its number of links and its identity, and how BusyBox's does. */
const ACTIONS = [String.raw`-printf "%s %n %D:%i\n"`, '-exec stat -c "%s %h %d:%i" {} +'];
/** It prints now and then, so that the pipeline dies by SIGPIPE once we have gone. */
const ADD_UP = String.raw`$2 < 2 || !seen[$3]++ { sum += $1 } NR % 4096 == 0 { print ""; fflush() } END { printf "%.0f\n", sum }`;

/** The bytes of some files, disks and folders, as far as we can see them. Hard links in folders count once. */
export async function sizeOf(operands: readonly Operand[]): Promise<number> {
  let size = 0;
  for (const { path, fileSize } of operands)
    if (fileSize !== undefined) size += fileSize || (diskSize(String(bytesOf(path))) ?? 0);
  const folders = operands.filter(({ fileSize }) => fileSize === undefined).map(({ path }) => path);
  if (folders.length === 0) return size;
  let inFolders = 0;
  for (const action of ACTIONS) inFolders ||= await addSizes(folders, action);
  return size + inFolders;
}

/** find walks a folder in a fifth of Node's time. Node can't pass it a name that isn't UTF-8, but xargs can. */
function addSizes(paths: readonly string[], action: string): Promise<number> {
  const script = `xargs -0 sh -c 'find -H "$@" -type f ${action}' sh | awk '${ADD_UP}'`;
  const shell = spawn("sh", ["-c", script], { stdio: ["pipe", "pipe", "ignore"], env: { PATH: process.env.PATH } });
  shell.stdin.on("error", () => {}).end(bytesOf(`${paths.join("\0")}\0`));
  let text = "";
  shell.stdout.on("data", (chunk) => {
    text = (text + chunk).trimStart();
  });
  return new Promise((resolve) => shell.on("error", () => resolve(0)).on("close", () => resolve(Number(text) || 0)));
}
