// What the package knows about itself. pkg-types is slow to load, so only these two ask for it.
import { copyFileSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Settings } from "../../options/table.js";
import { quote } from "../../text/escape.js";
import { describeError } from "../process/errors.js";
import type { StderrUi } from "../process/stderr-ui.js";

export async function version(): Promise<string> {
  const { readPackageJSON } = await import("pkg-types");
  return (await readPackageJSON(__dirname)).version ?? "unknown";
}

/** Returns the exit status. */
export async function installFiles({ manpath, comppath }: Settings, ui: StderrUi): Promise<number> {
  const { resolvePackageJSON } = await import("pkg-types");
  const root = dirname(await resolvePackageJSON(__dirname));
  const files = [
    [manpath, "man/tqdm.1", "tqdm.1"],
    [comppath, "completions/tqdm.bash", "tqdm_completion.sh"],
  ] as const;
  for (const [folder, source, name] of files) {
    if (!folder) continue;
    try {
      mkdirSync(folder, { recursive: true });
      copyFileSync(join(root, source), join(folder, name));
    } catch (error) {
      ui.log("ERROR", `can't write ${quote(join(folder, name), 200)}: ${describeError(error)}`);
      return 1;
    }
  }
  return 0;
}
