// Writes one job's entry. Every call that may meet a slow disk is asynchronous, and no failure reaches the job.
import { type FileHandle, mkdir, open, readdir, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { randomName } from "../system/random-name.js";
import { mayKeepStateUnasked, stateFolder } from "../system/state-folder.js";
import { encodeEntry, type JobEntry } from "./entry.js";
import { ENTRY_NAME, jobsFolder, readJob } from "./read.js";

const MOST_JOBS = 1000;

export class EntryWriter {
  private constructor(
    private readonly path: string,
    private readonly file: FileHandle,
  ) {}

  /** undefined if there is no place for the list. */
  static async create(startedAt: number): Promise<EntryWriter | undefined> {
    // The home is looked at only once its disk has answered.
    await stat(stateFolder()).catch(ignore);
    if (!mayKeepStateUnasked()) return undefined;
    const path = join(jobsFolder(), `${startedAt}-${process.pid}-${randomName()}.json`);
    await makeFolder(dirname(path));
    return open(path, "wx", 0o600).then((file) => new EntryWriter(path, file), ignore);
  }

  /** The entry is overwritten in place. That needs no new space, so a job that has filled the disk can still say so. */
  async write(entry: JobEntry): Promise<void> {
    const bytes = Buffer.from(encodeEntry(entry));
    await this.file
      .write(bytes, 0, bytes.length, 0)
      .then(() => this.file.truncate(bytes.length))
      .catch(ignore);
  }

  /** Leaves the entry in the list, which drops its oldest ended jobs. */
  async keep(): Promise<void> {
    await this.file.close().catch(ignore);
    const folder = dirname(this.path);
    const names = (await readdir(folder).catch(() => [])).filter((name) => ENTRY_NAME.test(name));
    for (const name of names.sort().slice(0, -MOST_JOBS)) {
      const path = join(folder, name);
      if (path !== this.path && readJob(path)?.snapshot.status !== "running") await rm(path).catch(ignore);
    }
  }

  async remove(): Promise<void> {
    await this.file.close().catch(ignore);
    await rm(this.path).catch(ignore);
  }
}

/** Node's recursive mkdir never returns where a parent refuses with ENOENT, as /proc does. */
async function makeFolder(path: string): Promise<void> {
  if (dirname(path) === path || (await stat(path).catch(ignore))) return;
  await makeFolder(dirname(path));
  await mkdir(path, 0o700).catch(ignore);
}

function ignore(): undefined {
  return undefined;
}
