import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ENV, folder, ROOT } from "../helpers/shell.js";

export const TOOLS = join(ROOT, "test", "heavy", "node_modules");
export const WITH_TOOLS = { PATH: `${TOOLS}/.bin:${ROOT}/node_modules/.bin:${ENV.PATH}`, DENO_NO_UPDATE_CHECK: "1" };

/** A user's project, with a copy of the package's published files under each of these names. */
export function project(files, names = ["tqdm-node"]) {
  const cwd = folder({ "package.json": "{}", ...files });
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  mkdirSync(join(cwd, "node_modules"));
  for (const name of names)
    for (const file of ["package.json", ...manifest.files])
      cpSync(join(ROOT, file), join(cwd, "node_modules", name, file), { recursive: true });
  for (const name of [...Object.keys(manifest.dependencies), "@koromix"])
    symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
  return cwd;
}
