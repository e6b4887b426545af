import type { EventEmitter } from "node:events";
import { processState } from "../../runtime/process-state.js";
import { sleep } from "../../system/clock.js";
import { backendFactoryOf, type Queue } from "./queue.js";

type Outcome = "completed" | "failed";
type News = { outcome?: Outcome; progress?: unknown };
type Events = EventEmitter & { waitUntilReady(): Promise<unknown>; close(): Promise<void> };
type Connection = { duplicate?(options: object): { disconnect(): void } };

/** Events come by a connection of their own, a little after the counts that they explain. */
const EVENT_DELAY_MS = 50;
const MOST_JOBS = 10_000;
const LONGEST_SETTLING_MS = 2000;

/** How a queue's jobs have ended, by its events. Its counts leave out the jobs that it removes as they finish. */
export class Outcomes {
  /** Since the start, plus what the queue still held then. */
  counts = { completed: 0, failed: 0 };
  /** The news of the jobs that were last heard of. */
  readonly jobs = new Map<string, News>();
  #events: Events | undefined;

  /** Returns the queue's counts at the start. Without events, those are all there is to go by. */
  async start(queue: Queue): Promise<Record<string, number>> {
    try {
      this.#events = queue.opts && (await this.#listen(queue));
    } catch {
      processState.warnOnce("a queue's events can't be read, so the jobs that it removes aren't counted");
    }
    const counts = await queue.getJobCounts();
    this.counts = { completed: counts.completed ?? 0, failed: counts.failed ?? 0 };
    return counts;
  }

  /** Waits for the events that are still on their way: until they pause, and the expected ones have arrived. */
  async settle(hasArrived: () => boolean): Promise<void> {
    for (let before = -1, waited = 0; this.#events && waited < LONGEST_SETTLING_MS; waited += EVENT_DELAY_MS) {
      if (before === this.counts.completed + this.counts.failed && hasArrived()) return;
      before = this.counts.completed + this.counts.failed;
      await sleep(EVENT_DELAY_MS);
    }
  }

  async close(): Promise<void> {
    await this.#events?.close().catch(() => {});
  }

  #note(id: string, news: News): void {
    const merged = { ...this.jobs.get(id), ...news };
    this.jobs.delete(id);
    const [oldest = ""] = this.jobs.set(id, merged).keys();
    if (this.jobs.size > MOST_JOBS) this.jobs.delete(oldest);
  }

  async #listen(queue: Queue): Promise<Events> {
    const { name, opts } = queue;
    const QueueEvents = (await import("bullmq")).QueueEvents as unknown as new (...args: unknown[]) => Events;
    // Waiting for events needs a connection that never gives up on a request. BullMQ copies the one that it is given.
    const given: Connection = Object(opts?.connection);
    const copy = given.duplicate?.({ maxRetriesPerRequest: null, lazyConnect: true });
    // PostgreSQL's may be a URL or a pool, which serve as they are.
    const isSettings = typeof opts?.connection !== "string" && !("connect" in given);
    const connection = copy ?? (isSettings ? { ...given, maxRetriesPerRequest: null } : opts?.connection);
    const events = new QueueEvents(name, { connection, prefix: opts?.prefix ?? "bull" }, backendFactoryOf(queue));
    this.#events = events.on("error", () => {});
    copy?.disconnect();
    for (const outcome of ["completed", "failed"] as const) {
      events.on(outcome, ({ jobId }) => {
        this.counts[outcome]++;
        this.#note(jobId, { outcome });
      });
    }
    events.on("progress", ({ jobId, data }) => this.#note(jobId, { progress: data, outcome: undefined }));
    // A finished job that is retried.
    events.on(
      "waiting",
      ({ prev }: { prev?: string }) => (prev === "completed" || prev === "failed") && this.counts[prev]--,
    );
    await events.waitUntilReady();
    await sleep(EVENT_DELAY_MS);
    return events;
  }
}
