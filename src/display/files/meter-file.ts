import { chmodSync, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { attempt } from "../../system/attempt.js";
import { identityOf, isSameFile } from "../../system/file-identity.js";
import { randomName } from "../../system/random-name.js";
import { escapeControls, quote } from "../../text/escape.js";
import type { Warn } from "../display.js";

const LARGEST_METER_FILE = 1024 * 1024;

/** Why the file at `path` is someone's data and must not be replaced, if it is. `others` are the job's own files. */
export function reasonToKeep(path: string, others: readonly string[] = []): string | undefined {
  if ([0, 1, 2, process.argv[1] ?? "", ...others].some((source) => isSameFile(path, source)))
    return "the job reads or writes it";
  const size = attempt(() => statSync(path).size) ?? 0;
  return size > LARGEST_METER_FILE ? "it is over 1 MiB, and so is no meter" : undefined;
}

/** A file that a display keeps. It is replaced in one step, so that a reader never sees half of it. */
export class MeterFile {
  readonly #path: string;
  readonly #warn: Warn;
  /** The identity of what we last put there. */
  #own: string | undefined;

  constructor(path: string, warn: Warn) {
    this.#path = path;
    this.#warn = warn;
  }

  /** A failure is one warning. */
  replace(text: string): void {
    const path = this.#path;
    try {
      const reason = identityOf(path) === this.#own ? undefined : reasonToKeep(path);
      if (reason) throw new Error(reason);
      replaceFile(existsSync(path) ? realpathSync(path) : path, text);
      this.#own = identityOf(path);
    } catch (error) {
      const cause = escapeControls((error as Error).message.replace(/^\w+: |, \w+ '.*/gs, ""));
      this.#warn(`can't write ${quote(path, 200)}: ${cause}; the job goes on without it`, path);
    }
  }
}

function replaceFile(path: string, text: string): void {
  const old = statSync(path, { throwIfNoEntry: false });
  // Renaming over /dev/null or a named pipe would destroy it.
  if (old && !old.isFile()) throw new Error("it is not a regular file");
  const draft = join(dirname(path), `.${basename(path).slice(0, 50)}.${randomName()}`);
  try {
    writeFileSync(draft, text, { flag: "wx", mode: old?.mode });
    if (old) attempt(() => chmodSync(draft, old.mode));
    renameSync(draft, path);
  } catch (error) {
    attempt(() => rmSync(draft));
    throw error;
  }
}
