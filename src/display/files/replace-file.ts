import { existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { escapeControls, quote } from "../../text/escape.js";
import { warnOnce } from "../standard-output.js";

/** Replaces a file in one step, so that a reader never sees half of it. A failure is one warning. */
export function replaceFile(path: string, text: string): void {
  let draft: string | undefined;
  try {
    const target = existsSync(path) ? realpathSync(path) : path;
    // Renaming over /dev/null or a named pipe would destroy it.
    if (statSync(target, { throwIfNoEntry: false })?.isFile() === false) throw new Error("it is not a regular file");
    const name = join(dirname(target), `.${basename(target).slice(0, 50)}.${Math.random().toString(36).slice(2)}`);
    draft = name;
    writeFileSync(name, text, { flag: "wx" });
    renameSync(name, target);
  } catch (error) {
    try {
      if (draft) rmSync(draft, { force: true });
    } catch {
      // The same fault that stopped the write.
    }
    const cause = escapeControls((error as Error).message.replace(/^\w+: |, \w+ '.*/gs, ""));
    warnOnce(`can't write ${quote(path, 200)}: ${cause}; the job goes on without it`, path);
  }
}
