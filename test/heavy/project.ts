import { cpSync, existsSync, mkdirSync, readFileSync } from "node:fs";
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
  // Copies, not links: under Wine, a linked package can't find its own dependencies.
  const { packages } = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
  for (const [path, { dev, devOptional, peer }] of Object.entries(packages))
    if (path && !dev && !devOptional && !peer && existsSync(join(ROOT, path)))
      cpSync(join(ROOT, path), join(cwd, path), { recursive: true });
  return cwd;
}
