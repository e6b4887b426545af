// Not the globals, which a test may have faked or, under jsdom, removed.
import { clearTimeout, setImmediate, setTimeout } from "node:timers";
import type { TqdmOptions } from "../../options/library-options.js";
import type { FinalStatus } from "../../progress/snapshot.js";
import { withVariables } from "../../runtime/variables.js";
import { View } from "../../runtime/view.js";
import { Tqdm } from "../bar/tqdm.js";
import { concurrently } from "../helpers/concurrently.js";
import { type AnyIterable, sizeOf, withTotal } from "../helpers/iterate.js";
import { Rejections } from "../helpers/rejections.js";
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
  const { name = "default", ordered = true, shared, inline, signal, settle } = options;
  const tasksPerWorker = options.tasksPerWorker ?? Infinity;
  // A worker that dies takes its whole chunk along.
  const chunkSize = settle ? 1 : Math.min(options.chunkSize ?? 1, tasksPerWorker);
  signal?.throwIfAborted();
  const cores = (require("node:os") as typeof import("node:os")).availableParallelism();
  const workers = inline
    ? 1
    : Math.max(1, Math.min(options.concurrency ?? cores, Math.ceil((sizeOf(items) ?? Infinity) / chunkSize)));
  const timings = options.timings ? new Timings(options.timings) : undefined;
  const rejections = settle ? new Rejections() : undefined;
  const bar = new Tqdm(withTotal(barOptions, sizeOf(items)), rejections);
  const view = options.workerBars ? new View(withVariables(barOptions)) : undefined;
  const display = view && { show: view.mirror, isLive: view.isLive };
  const underWay = new Set<Promise<unknown>>();
  let runner: Runner | undefined;
  let status: FinalStatus = "cancelled";
  let lateFailure: { cause: unknown } | undefined;

  const runAll = async (chunk: unknown[], chunkIndex: number): Promise<unknown[]> => {
    const firstIndex = chunkIndex * chunkSize;
    const running = (runner as Runner).run({ module, name, firstIndex, items: chunk });
    underWay.add(running);
    const reports = await running
      .finally(() => underWay.delete(running))
      .catch((error: unknown) => {
        timings?.add(chunk.map((_, offset) => ({ index: firstIndex + offset, status: "failed", value: error })));
        throw error;
      });
    timings?.add(reports);
    const failure = reports.find((report) => report.status !== "done");
    if (!settle) bar.update(reports.length - (failure ? 1 : 0));
    if (failure) throw failure.value;
    return reports.map(({ value }) => value);
  };
  const work: typeof runAll = async (chunk, chunkIndex) => {
    if (!rejections) return runAll(chunk, chunkIndex);
    const result = await rejections.settle(async () => (await runAll(chunk, chunkIndex))[0]);
    if (!signal?.aborted) bar.update();
    return [result];
  };
  const cancel = (): void => runner?.cancel();
  signal?.addEventListener("abort", cancel);
  try {
    const settings = {
      shared,
      display,
      concurrency: workers,
      chunksPerWorker: Math.floor(tasksPerWorker / chunkSize),
      outlivesWorkers: Boolean(settle),
    };
    runner = inline ? inlineRunner(settings) : poolRunner(runtime, settings);
    const schedule = { concurrency: workers, ordered, window: workers * readAhead, signal };
    for await (const [, values] of concurrently(chunksOf(items, chunkSize), work, schedule)) yield* values;
    status = "done";
  } catch (error) {
    status = signal?.aborted ? "cancelled" : "failed";
    throw error;
  } finally {
    signal?.removeEventListener("abort", cancel);
    if (underWay.size > 0) cancel();
    await settledWithin(GRACE_MS, underWay);
    const death = await runner?.close(status === "cancelled", signal);
    lateFailure = status === "done" ? death : undefined;
    view?.close();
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
