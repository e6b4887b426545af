// What the package knows about itself. The bundle is in dist/, one folder below the package's root.
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Settings } from "../options/table.js";
import { makeFolder } from "../system/files.js";
import { quote } from "../text/escape.js";
import { describeError } from "./process/errors.js";
import type { StderrUi } from "./process/stderr-ui.js";

export function version(): string {
  return JSON.parse(readFileSync(join(__dirname, "..", "package.json"), "utf8")).version;
}

/** Returns the exit status. */
export function installFiles({ manpath, comppath }: Settings, ui: StderrUi): number {
  const files = [
    [manpath, "man/tqdm.1", "tqdm.1"],
    [comppath, "completions/tqdm.bash", "tqdm_completion.sh"],
  ] as const;
  for (const [folder, source, name] of files) {
    if (!folder) continue;
    try {
      makeFolder(folder);
      copyFileSync(join(__dirname, "..", source), join(folder, name));
    } catch (error) {
      ui.log("ERROR", `can't write ${quote(join(folder, name), 200)}: ${describeError(error)}`);
      return 1;
    }
  }
  return 0;
}
