// One small JSON file for each remembered name. docs/eta.md gives the format.
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt } from "../../system/attempt.js";
import { causeOf, makeFolder, replaceFile } from "../../system/files.js";
import { stateFolder } from "../../system/state-folder.js";
import { escapeControls, quote } from "../../text/escape.js";
import { fileNameOf } from "./name.js";
import type { Mark, Run } from "./run.js";

const VERSION = 1;
const MOST_RUNS = 5;
const MOST_NAMES = 1000;
const LONGEST_UNIT = 100;
/** Five runs and six traces fit in this. */
const LARGEST_FILE = 128 * 1024;

interface Contents {
  unit: string;
  runs: Run[];
  /** A command's runs, which history/ decodes. */
  traces?: unknown[] | undefined;
}

export type StoreWarning = (message: string, topic: string) => void;

const EMPTY: Contents = { unit: "", runs: [] };

/** The runs of a count that are remembered under one name. */
export class Store {
  readonly #file: StoreFile;
  readonly #unit: string;

  constructor(name: string, unit: string, warn: StoreWarning) {
    this.#file = new StoreFile(join(stateFolder(), fileNameOf(name)), warn);
    this.#unit = unit.slice(0, LONGEST_UNIT);
  }

  /** Oldest first. */
  read(): Run[] {
    return this.#runsOf(this.#file.read() ?? EMPTY);
  }

  add(run: Run): void {
    this.#file.update((contents) => ({
      ...contents,
      unit: this.#unit,
      runs: [...this.#runsOf(contents), run].slice(-MOST_RUNS),
    }));
  }

  #runsOf({ unit, runs }: Contents): Run[] {
    return unit === this.#unit ? runs : [];
  }
}

/** One job's file. It never throws, and a problem is one warning. */
export class StoreFile {
  readonly #path: string;
  readonly #warn: StoreWarning;

  constructor(path: string, warn: StoreWarning) {
    this.#path = path;
    this.#warn = warn;
  }

  /** undefined if the file is not ours to replace. */
  read(): Contents | undefined {
    try {
      const contents = readContents(this.#path);
      if (contents === "later")
        return this.#problem("is from a later tqdm, and is left alone; upgrade, or use another name");
      if (contents === "corrupt") this.#problem("is damaged, so its runs are forgotten");
      return typeof contents === "object" ? contents : EMPTY;
    } catch (error) {
      return this.#problem(`can't be read: ${causeOf(error)}; check it, or set XDG_STATE_HOME`);
    }
  }

  update(change: (contents: Contents) => Contents): void {
    // Read anew, since another run may have ended meanwhile.
    const contents = this.read();
    if (!contents) return;
    try {
      makeFolder(dirname(this.#path), 0o700);
      replaceFile(this.#path, `${JSON.stringify({ version: VERSION, ...change(contents) })}\n`, 0o600);
      if (contents === EMPTY) forgetOldest(dirname(this.#path));
    } catch (error) {
      this.#problem(`can't be written: ${causeOf(error)}; check its folder, or set XDG_STATE_HOME`);
    }
  }

  #problem(text: string): undefined {
    this.#warn(`the store of earlier runs ${quote(this.#path, 300)} ${escapeControls(text)}`, this.#path);
  }
}

function readContents(path: string): Contents | "missing" | "corrupt" | "later" {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return "missing";
  if (!stats.isFile()) throw new Error("it is not a regular file");
  // No file of this version is so large, but a later one's may be.
  if (stats.size > LARGEST_FILE) throw new Error("it is over 128 KiB");
  return parseContents(readFileSync(path, "utf8"));
}

export function parseContents(text: string): Contents | "corrupt" | "later" {
  const { version, unit, runs, traces } = Object(attempt(() => JSON.parse(text.replace(/^\ufeff/, ""))));
  if (typeof version === "number" && version > VERSION) return "later";
  const isValid = version === VERSION && typeof unit === "string" && Array.isArray(runs) && runs.every(isRun);
  return isValid
    ? { unit, runs: runs.slice(-MOST_RUNS), traces: Array.isArray(traces) ? traces : undefined }
    : "corrupt";
}

function isRun(run: unknown): run is Run {
  const isMark = (mark: unknown): mark is Mark =>
    Array.isArray(mark) && mark.length === 2 && mark.every(Number.isFinite);
  if (!Array.isArray(run) || run.length < 2 || !run.every(isMark)) return false;
  return run.every(([time, n], index) => time >= (run[index - 1]?.[0] ?? 0) && n >= (run[index - 1]?.[1] ?? n));
}

/** A script that makes up a new name for each run must not fill the disk. */
function forgetOldest(folder: string): void {
  const paths = readdirSync(folder)
    .filter((name) => name.endsWith(".json"))
    .map((name) => join(folder, name));
  if (paths.length <= MOST_NAMES) return;
  const aged = paths.map((path) => ({ path, writtenAt: attempt(() => statSync(path).mtimeMs) ?? 0 }));
  for (const { path } of aged.sort((a, b) => b.writtenAt - a.writtenAt).slice(MOST_NAMES))
    attempt(() => typeof readContents(path) === "object" && rmSync(path));
}
