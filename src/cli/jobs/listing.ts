// Keeps this job's entry in the list of jobs up to date.
import type { Frame } from "../../display/display.js";
import { historyOf } from "../../history/command-history.js";
import { usualOf } from "../../history/trace.js";
import type { JobEntry } from "../../job-list/entry.js";
import { thisProcess } from "../../job-list/owner.js";
import { EntryWriter } from "../../job-list/write.js";
import { attempt } from "../../system/attempt.js";
import { every } from "../../system/timers.js";
import type { JobRows } from "./meter.js";
import type { Job } from "./plan.js";
import type { Summary } from "./summary.js";

const REWRITE_MS = 500;
const MOST_INNER_BARS = 20;

export interface Listed extends JobRows {
  job: Job;
  startedAt: number;
  summary(): Summary;
}

export class Listing {
  readonly #listed: Listed;
  readonly #owner = thisProcess();
  readonly #folder = attempt(() => process.cwd()) ?? "";
  readonly #writer: Promise<EntryWriter | undefined>;
  readonly #stop = every(REWRITE_MS, () => this.#rewrite());
  #usualSeconds: number | null = null;
  #writing: Promise<void> | undefined;

  constructor(listed: Listed) {
    this.#listed = listed;
    this.#writer = EntryWriter.create(listed.startedAt).then((writer) => {
      if (writer) this.#usualSeconds = attempt(() => usualSecondsOf(listed.job)) ?? null;
      return writer;
    });
    this.#rewrite();
  }

  /** The last state is written even to an entry that isn't kept, since --pid may have it open. */
  async end(isKept: boolean): Promise<void> {
    this.#stop();
    await this.#writing;
    const writer = await this.#writer;
    await writer?.write(this.#entry());
    await (isKept ? writer?.keep() : writer?.remove());
  }

  /** A slow disk gets fewer writes, never a queue of them. */
  #rewrite(): void {
    this.#writing ??= this.#writer
      .then((writer) => writer?.write(this.#entry()))
      .catch(() => {})
      .finally(() => (this.#writing = undefined));
  }

  #entry(): JobEntry {
    const { job, startedAt } = this.#listed;
    const summary = this.#listed.summary();
    return {
      ...summary,
      ...this.#owner,
      startedAt,
      writtenAt: Date.now(),
      folder: this.#folder,
      name: job.settings.remember ?? null,
      usualSeconds: this.#usualSeconds,
      frames: summary.snapshot.status === "running" ? this.#frames(summary) : [],
    };
  }

  #frames({ snapshot: { desc } }: Summary): Frame[] {
    const row = this.#listed.row();
    const own = row ? [{ snapshot: { ...row.snapshot(), desc }, look: row.view.look }] : [];
    return [...own, ...this.#listed.innerFrames().slice(0, MOST_INNER_BARS)];
  }
}

function usualSecondsOf({ settings: { remember }, command }: Job): number | undefined {
  if (!remember && !command) return undefined;
  return usualOf(historyOf(remember, command ?? [], () => {}).traces).seconds;
}
