import { readlinkSync, realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { attempt } from "./attempt.js";
import { rawPath } from "./raw-path.js";

const MOST_LINKS = 40;

/** The path, and each that its symbolic links lead to in turn. The last needn't exist. */
export function linksFrom(path: string): string[] {
  const paths = [path];
  for (let link = path; paths.length <= MOST_LINKS; paths.push(link)) {
    const next = attempt(() => resolve(realpathSync.native(dirname(link)), readlinkSync(rawPath(link))));
    if (next === undefined) break;
    link = next;
  }
  return paths;
}
