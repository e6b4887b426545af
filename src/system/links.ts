import { readlinkSync } from "node:fs";
import { dirname, isAbsolute, sep } from "node:path";
import { attempt } from "./attempt.js";
import { rawPath, wordOf } from "./raw-path.js";

/** Linux follows no more. In a loop, the kernel's own error tells of it once the path is used. */
const MOST_LINKS = 40;

/** The path, and each that its symbolic links lead to in turn. The last needn't exist. */
export function linksFrom(path: string): string[] {
  const paths = [path];
  for (let link = path; paths.length <= MOST_LINKS; paths.push(link)) {
    const bytes = attempt(() => readlinkSync(rawPath(link), "buffer"));
    if (bytes === undefined) break;
    const next = wordOf(bytes);
    link = isAbsolute(next) ? next : inFolder(dirname(link), next);
  }
  return paths;
}

/** Unlike `path.join`, this leaves `..` to the kernel: after a symbolic link, `a/..` is not the folder that holds `a`. */
export function inFolder(folder: string, name: string): string {
  if (folder === ".") return name;
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}
