// Not the globals, which a test may have faked or, under jsdom, removed.
import { clearTimeout, setImmediate, setTimeout } from "node:timers";
import type { TqdmOptions } from "../../options/library-options.js";
import type { FinalStatus } from "../../progress/snapshot.js";
import { withVariables } from "../../runtime/variables.js";
import { View } from "../../runtime/view.js";
import { systemClock } from "../../system/clock.js";
import { Tqdm } from "../bar/tqdm.js";
import { concurrently } from "../helpers/concurrently.js";
import { Failures, resultsAtAbort, type StartClock, withResults } from "../helpers/failures.js";
import { type AnyIterable, sizeOf, withTotal } from "../helpers/iterate.js";
import type { PoolOptions } from "./options.js";
import { inlineRunner, poolRunner, type Runner } from "./runners.js";
import { Timings } from "./timings.js";
import type { Runtime } from "./workers.js";

/** How long cancelled tasks get to clean up before their workers are ended. */
const GRACE_MS = 1000;

/** One run of a pool, from its first item to the end of its workers. */
export async function* results(
  runtime: Runtime,
  module: string,
  items: AnyIterable<unknown>,
  { options, barOptions, readAhead }: { options: PoolOptions; barOptions: TqdmOptions; readAhead: number },
): AsyncGenerator<unknown> {
  const { name = "default", ordered = true, shared, inline, signal, settle, timeout, retries } = options;
  const tasksPerWorker = options.tasksPerWorker ?? Infinity;
  // A worker that dies takes its whole chunk along.
  const chunkSize = settle || timeout || retries ? 1 : Math.min(options.chunkSize ?? 1, tasksPerWorker);
  const size = sizeOf(items);
  /** By index. A loop keeps no results, so it has none for an abort either. */
  const settled: unknown[] | undefined = settle && readAhead === Infinity ? [] : undefined;
  let started = 0;
  const errorFor = (error: unknown): unknown =>
    settled && signal?.aborted ? withResults(error, resultsAtAbort(settled, size ?? started, error)) : error;
  if (signal?.aborted) throw errorFor(signal.reason);
  const cores = (require("node:os") as typeof import("node:os")).availableParallelism();
  const workers = inline
    ? 1
    : Math.max(1, Math.min(options.concurrency ?? cores, Math.ceil((size ?? Infinity) / chunkSize)));
  const timings = options.timings ? new Timings(options.timings) : undefined;
  const failures = new Failures(options);
  const bar = new Tqdm(withTotal(barOptions, size), failures);
  const view = options.workerBars ? new View(withVariables(barOptions)) : undefined;
  const display = view && { show: view.mirror, isLive: view.isLive };
  /** The running chunks. Each maps to a function that writes its rows in the timings if its worker never reports. */
  const underWay = new Map<Promise<unknown>, (status: FinalStatus, error?: unknown) => void>();
  let runner: Runner | undefined;
  let status: FinalStatus = "cancelled";
  let lateFailure: { cause: unknown } | undefined;

  const runOnce = async (chunk: unknown[], firstIndex: number, startClock: StartClock): Promise<unknown[]> => {
    const sentAt = systemClock();
    const running = (runner as Runner).run(
      { module, name, firstIndex, items: chunk, isTimed: Boolean(timeout) },
      startClock,
    );
    const noteUnreported = (status: FinalStatus, value?: unknown): void => {
      const seconds = chunk.length === 1 ? systemClock() - sentAt : undefined;
      timings?.add(chunk.map((_, at) => ({ index: firstIndex + at, seconds, status, value })));
    };
    underWay.set(running, noteUnreported);
    const reports = await running
      .finally(() => underWay.delete(running))
      .catch((error: unknown) => {
        noteUnreported("failed", error);
        throw error;
      });
    timings?.add(reports);
    const failure = reports.find((report) => report.status !== "done");
    if (!failure) return reports.map(({ value }) => value);
    bar.update(reports.length - 1);
    throw failure.value;
  };
  const work = async (chunk: unknown[], chunkIndex: number): Promise<unknown[]> => {
    const index = chunkIndex * chunkSize;
    const run = (): Promise<unknown[]> => failures.attempt(index, (startClock) => runOnce(chunk, index, startClock));
    started += chunk.length;
    const values = settle ? [await failures.settle(async () => (await run())[0])] : await run();
    if (settle && signal?.aborted) return values;
    if (settled) settled[index] = values[0];
    bar.update(values.length);
    return values;
  };
  const cancel = (): void => runner?.cancel();
  signal?.addEventListener("abort", cancel);
  try {
    const settings = {
      shared,
      display,
      concurrency: workers,
      chunksPerWorker: Math.floor(tasksPerWorker / chunkSize),
      outlivesWorkers: Boolean(settle || retries),
    };
    runner = inline ? inlineRunner(settings) : poolRunner(runtime, settings);
    const schedule = { concurrency: workers, ordered, window: workers * readAhead, signal };
    for await (const values of concurrently(chunksOf(items, chunkSize), work, schedule)) yield* values;
    status = "done";
  } catch (error) {
    status = signal?.aborted ? "cancelled" : "failed";
    throw errorFor(error);
  } finally {
    failures.stop();
    signal?.removeEventListener("abort", cancel);
    if (underWay.size > 0) cancel();
    await settledWithin(GRACE_MS, underWay.keys());
    const death = await runner?.close(status === "cancelled", signal);
    lateFailure = status === "done" ? death : undefined;
    view?.close();
    for (const noteUnreported of underWay.values()) noteUnreported("cancelled");
    timings?.close();
    bar.close(lateFailure ? "failed" : status);
  }
  if (lateFailure) throw lateFailure.cause;
}

async function* chunksOf(items: AnyIterable<unknown>, size: number): AsyncGenerator<unknown[]> {
  let chunk: unknown[] = [];
  for await (const item of items) {
    if (chunk.push(item) < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

/** Waits one more turn of the event loop, so that others who await the same promises run first. */
function settledWithin(ms: number, promises: Iterable<Promise<unknown>>): Promise<void> {
  return new Promise((done) => {
    const timer = setTimeout(done, ms);
    Promise.allSettled(promises).then(() => {
      clearTimeout(timer);
      setImmediate(done);
    });
  });
}
