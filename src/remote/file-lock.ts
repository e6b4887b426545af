// A lock that is also a file of data. It is free while the file is named `lock`, and is taken by renaming the file to
// `lock.HOLDER`. A rename is atomic, needs no event loop, and shows who has the lock.
import { existsSync, mkdirSync, readdirSync, renameSync, statSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../system/attempt.js";
import { sleepSync, systemClock } from "../system/clock.js";
import { isAlive, removeFolder } from "../system/private-folder.js";
import { readLine, senderOf, writeLine } from "./spool.js";

const FREE = "lock";
/** A holder that takes longer is stopped or stuck, and loses the lock. */
const LONGEST_HOLD_SECONDS = 1;
const RETRY_MS = 0.2;

export interface Acquired {
  data: string;
  /** The last holder never released it, so the data may be out of date. */
  wasStolen: boolean;
}

export class FileLock {
  readonly #folder: string;
  readonly #held: string;

  /** `holder` is the name of a spool writer. The folder is made when it is missing. */
  constructor(folder: string, holder: string) {
    this.#folder = folder;
    this.#held = join(folder, `${FREE}.${holder}`);
  }

  /** undefined if it is taken and `mayWait` is false. Throws if the folder can't be used. */
  acquire(mayWait: boolean): Acquired | undefined {
    for (const start = systemClock(); ; sleepSync(RETRY_MS)) {
      if (this.#take(FREE)) return { data: readLine(this.#held), wasStolen: false };
      const isLate = systemClock() - start > LONGEST_HOLD_SECONDS;
      const holder = attempt(() => readdirSync(this.#folder).find((name) => name.startsWith(FREE)));
      if (holder && (isLate || this.#isAbandoned(holder)) && this.#take(holder))
        return { data: readLine(this.#held), wasStolen: true };
      if (!holder && (this.#makeFolder() || isLate)) {
        writeLine(this.#held, "\n");
        return { data: "", wasStolen: false };
      }
      if (systemClock() - start > 2 * LONGEST_HOLD_SECONDS) throw new Error("the lock can't be taken");
      if (!mayWait) return undefined;
    }
  }

  /** Does nothing if the lock was stolen meanwhile. */
  release(data: string): void {
    if (!existsSync(this.#held)) return;
    attempt(() => writeLine(this.#held, `${data}\n`));
    attempt(() => renameSync(this.#held, join(this.#folder, FREE)));
  }

  /** Instead of a release, by the last user. */
  remove(): void {
    if (existsSync(this.#held)) removeFolder(this.#folder);
  }

  #take(name: string): boolean {
    try {
      renameSync(join(this.#folder, name), this.#held);
      return true;
    } catch {
      return false;
    }
  }

  #isAbandoned(name: string): boolean {
    if (name === FREE) return false;
    // A rename sets the time of the last change.
    const takenAt = attempt(() => statSync(join(this.#folder, name)).ctimeMs) ?? Infinity;
    return !isAlive(senderOf(name.slice(FREE.length + 1)).pid) || Date.now() - takenAt > LONGEST_HOLD_SECONDS * 1000;
  }

  /** Whoever makes the folder holds the lock. */
  #makeFolder(): boolean {
    try {
      mkdirSync(this.#folder);
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
      throw error;
    }
  }
}
