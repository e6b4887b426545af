import { existsSync, realpathSync, statSync } from "node:fs";
import { attempt } from "../../system/attempt.js";
import { identityOf, isSameFile } from "../../system/file-identity.js";
import { causeOf, replaceFile } from "../../system/files.js";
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
      const cause = escapeControls(causeOf(error));
      this.#warn(`can't write ${quote(path, 200)}: ${cause}; the job goes on without it`, path);
    }
  }
}
