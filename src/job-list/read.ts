// The list of jobs is a folder with one file for each, so that jobs never wait for each other or overwrite each other.
import { closeSync, constants, openSync, readdirSync, readSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../system/attempt.js";
import { startTimeOf } from "../system/open-files.js";
import { defaultStateFolder, stateFolder } from "../system/state-folder.js";
import { decodeEntry, type JobEntry } from "./entry.js";
import { isOwnerAlive } from "./owner.js";

/** The start in ms, the process id, and a random part. The names sort by age. */
export const ENTRY_NAME = /^\d+-(\d+)-\w+\.json$/;
const LARGEST_ENTRY = 1024 * 1024;

export function jobsFolder(state = stateFolder()): string {
  return join(state, "jobs");
}

/** Oldest first. */
export function readJobs(): JobEntry[] {
  return entryPaths()
    .flatMap((path) => readJob(path) ?? [])
    .sort((one, other) => one.startedAt - other.startedAt);
}

export function readJob(path: string): JobEntry | undefined {
  const file = EntryFile.open(path);
  const entry = file?.read();
  file?.close();
  return entry;
}

/** The entry of the job that this process runs, if it is a tqdm that has one. */
export function entryFileOf(pid: number): EntryFile | undefined {
  const isRunByIt = (path: string): boolean => {
    const entry = readJob(path);
    return entry?.snapshot.status === "running" && entry.startTime === startTimeOf(pid);
  };
  const found = entryPaths(pid).find(isRunByIt);
  return found === undefined ? undefined : EntryFile.open(found);
}

let buffer: Buffer | undefined;

/** An entry that stays readable after its job has removed it. */
export class EntryFile {
  private constructor(private readonly fd: number) {}

  static open(path: string): EntryFile | undefined {
    // A named pipe in the folder must not hold up the reader.
    const fd = attempt(() => openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0)));
    return fd === undefined ? undefined : new EntryFile(fd);
  }

  /** A job whose tqdm has gone without a last word has failed. */
  read(): JobEntry | undefined {
    // A read may meet a write that is under way.
    const entry = this.#decode() ?? this.#decode();
    if (entry?.snapshot.status !== "running" || isOwnerAlive(entry)) return entry;
    // The job may have ended well since the first read.
    const last = this.#decode() ?? entry;
    if (last.snapshot.status !== "running") return last;
    const snapshot = { ...last.snapshot, status: "failed" as const, remaining: null };
    return { ...last, snapshot, reason: "killed", frames: [] };
  }

  close(): void {
    closeSync(this.fd);
  }

  #decode(): JobEntry | undefined {
    buffer ??= Buffer.allocUnsafeSlow(LARGEST_ENTRY);
    const bytes = buffer;
    return attempt(() => decodeEntry(bytes.toString("utf8", 0, readSync(this.fd, bytes, 0, LARGEST_ENTRY, 0))));
  }
}

/** cron sets no XDG_STATE_HOME, so its jobs are in the default folder whatever this shell has set. */
function entryPaths(pid?: number): string[] {
  const paths = new Map<string, string>();
  for (const folder of new Set([stateFolder(), defaultStateFolder()].map((state) => jobsFolder(state)))) {
    for (const name of attempt(() => readdirSync(folder)) ?? []) {
      const owner = ENTRY_NAME.exec(name)?.[1];
      if (owner && (pid === undefined || Number(owner) === pid)) paths.set(name, join(folder, name));
    }
  }
  return [...paths.values()];
}
