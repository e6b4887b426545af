// What the package knows about itself, and the files that it can install.
import { copyFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeFolder } from "../system/files.js";
import { quote } from "../text/escape.js";
import { describeError } from "./process/errors.js";

const OWN_FILES = {
  man: "man/tqdm.1",
  bash: "completions/tqdm.bash",
  zsh: "completions/_tqdm",
  fish: "completions/tqdm.fish",
};

export interface OwnPackage {
  root: string;
  name: string;
  version: string;
}

/** pkg-types is slow to load, so a plain run doesn't ask. */
export async function ownPackage(): Promise<OwnPackage> {
  const { readPackageJSON, resolvePackageJSON } = await import("pkg-types");
  const path = await resolvePackageJSON(__dirname);
  const { name = "", version = "" } = await readPackageJSON(path);
  return { root: dirname(path), name, version };
}

/** Throws an Error that is worded for the user. */
export function installFile({ root }: OwnPackage, file: keyof typeof OWN_FILES, target: string): void {
  try {
    makeFolder(dirname(target));
    copyFileSync(join(root, OWN_FILES[file]), target);
  } catch (error) {
    throw new Error(`can't write ${quote(target, 200)}: ${describeError(error)}`);
  }
}
