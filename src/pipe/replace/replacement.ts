// Replaces a file only once its new data is whole. The file is then as `command > FILE` would have left it.
import { accessSync, type BigIntStats, constants, fstatSync, fsync, fsyncSync, lstatSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname } from "node:path";
import { promisify } from "node:util";
import { attempt } from "../../system/attempt.js";
import { copyAttributes } from "../../system/attributes.js";
import { codeOf } from "../../system/error-code.js";
import { withOpen } from "../../system/files.js";
import { inFolder, linksFrom } from "../../system/links.js";
import { randomName } from "../../system/random-name.js";
import { rawPath } from "../../system/raw-path.js";
import type { OpenOutput } from "../sinks/file.js";
import { ReportedError, type Sink } from "../sinks/sink.js";
import { overwrite } from "./overwrite.js";
import { Spare } from "./spare.js";

/** What a rename says of a bind mount, another file system and a sticky folder. The file itself may still be writable. */
const RENAME_REFUSED = ["EBUSY", "EXDEV", "EPERM", "EACCES"];
const FOLDER_REFUSED = ["EACCES", "EPERM", "EROFS"];
/** With the longest suffix, a name must still fit in 255 bytes. */
const LONGEST_STEM_BYTES = 236;

/** Why a file was not replaced, and what became of the data. */
export interface NotReplaced {
  /** "incomplete": the job ended badly. "changed": someone else changed the file meanwhile. Otherwise a system's error. */
  cause: "incomplete" | "changed" | Error;
  /** Where the data that arrived is. undefined if there was none, or if it couldn't be kept. */
  keptIn: string | undefined;
  /** Set if copying the data into the file failed halfway. `keptIn` then holds all of it. */
  isDamaged: boolean;
}

/** Throws if the file could not be written. `onNotReplaced` is told at most once. */
export function openReplacement(path: string, onNotReplaced: (result: NotReplaced) => void): OpenOutput {
  const replacement = new Replacement(path, onNotReplaced);
  const wrap = (inner: Sink): Sink => ({
    ...inner,
    async finish(isWhole) {
      await inner.finish(isWhole);
      if (!isWhole) replacement.giveUp("incomplete");
      else if (!(await replacement.commit())) throw new ReportedError();
    },
    abort: () => inner.abort().finally(() => replacement.giveUp("incomplete")),
  });
  return { fd: replacement.spare.fd, wrap, isReplacement: true };
}

class Replacement {
  readonly spare: Spare;
  /** The file itself, past any symbolic links. */
  readonly #target: string;
  readonly #before: BigIntStats | undefined;
  readonly #onNotReplaced: (result: NotReplaced) => void;
  #state: "collecting" | "overwriting" | "over" = "collecting";

  constructor(path: string, onNotReplaced: (result: NotReplaced) => void) {
    // The kernel refuses here what it would refuse the shell, such as a loop of links or a file that is write-protected.
    this.#before = statSync(rawPath(path), { bigint: true, throwIfNoEntry: false });
    if (this.#before) accessSync(rawPath(path), constants.W_OK);
    this.#target = linksFrom(path).at(-1) ?? path;
    this.#onNotReplaced = onNotReplaced;
    this.spare = this.#before ? privateSpare(dirname(this.#target)) : new Spare(dirname(this.#target), 0o666);
  }

  /** Returns whether the file now holds the new data. */
  async commit(): Promise<boolean> {
    try {
      await promisify(fsync)(this.spare.fd);
      // A signal may have ended the job during that sync.
      if (this.#state === "over") return false;
      const now = lstatSync(rawPath(this.#target), { bigint: true, throwIfNoEntry: false });
      if (!isUnchanged(this.#before, now)) return this.giveUp("changed");
      this.#nameSpare();
      if (!this.#rename()) this.#copy();
      this.#state = "over";
      return true;
    } catch (error) {
      return this.giveUp(error as Error);
    }
  }

  /** Keeps whatever has arrived as FILE.partial or, failing that, under a name of its own. */
  giveUp(cause: NotReplaced["cause"]): false {
    if (this.#state === "over") return false;
    const isDamaged = this.#state === "overwriting";
    this.#state = "over";
    if (fstatSync(this.spare.fd).size === 0) this.spare.remove();
    else {
      attempt(() => this.#nameSpare());
      attempt(() => this.spare.moveTo(`${this.#target}.partial`));
    }
    this.#onNotReplaced({ cause, keptIn: this.spare.path, isDamaged });
    return false;
  }

  /** Gives the spare a name that no other run uses or removes. */
  #nameSpare(): void {
    const name = basename(this.#target);
    const stem = Buffer.byteLength(rawPath(name)) <= LONGEST_STEM_BYTES ? name : "tqdm";
    this.spare.moveTo(inFolder(this.spare.folder, `${stem}.partial-${randomName()}`));
  }

  /** Returns false where a rename can't give what writing to the old file would have. */
  #rename(): boolean {
    const old = this.#before;
    if (old && (old.nlink > 1 || !copyAttributes(this.#target, this.spare.fd))) return false;
    // The name and the attributes are new since the first sync.
    fsyncSync(this.spare.fd);
    try {
      this.spare.moveTo(this.#target);
    } catch (error) {
      if (old && RENAME_REFUSED.includes(codeOf(error))) return false;
      throw error;
    }
    syncFolder(this.spare.folder);
    return true;
  }

  /** The spare stays until the file is synced, so that a crash meanwhile leaves one whole copy. */
  #copy(): void {
    fsyncSync(this.spare.fd);
    syncFolder(this.spare.folder);
    overwrite(this.#target, this.spare.fd, () => {
      this.#state = "overwriting";
    });
    this.spare.remove();
  }
}

/** Only its owner may read it until it has the old file's access. A writable file may lie in a folder that isn't. */
function privateSpare(folder: string): Spare {
  try {
    return new Spare(folder, 0o600);
  } catch (error) {
    if (!FOLDER_REFUSED.includes(codeOf(error))) throw error;
    return new Spare(tmpdir(), 0o600);
  }
}

function isUnchanged(before: BigIntStats | undefined, now: BigIntStats | undefined): boolean {
  return (["dev", "ino", "size", "mtimeNs", "ctimeNs"] as const).every((field) => before?.[field] === now?.[field]);
}

/** Makes a new name survive a crash. Some systems can't sync a folder. */
function syncFolder(folder: string): void {
  attempt(() => withOpen(folder, fsyncSync));
}
