import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Tqdm } from "../../api/bar.js";
import {
  AT_LEAST_ONE,
  checkOption,
  checkOptions,
  checkValue,
  FLAG,
  numberRule,
  SIGNAL,
  TEXT,
} from "../../api/check-options.js";
import { concurrently } from "../../api/concurrently.js";
import { type AnyIterable, ITERABLE, sizeOf, withTotal } from "../../api/iterate.js";
import type { TqdmOptions } from "../../api/options.js";
import { Mirror } from "../mirror.js";
import { inlineRunner, poolRunner, type Runner, type Runtime } from "./runners.js";
import { Timings } from "./timings.js";

export interface PoolOptions extends TqdmOptions {
  /** The export to call. Default: "default". */
  name?: string;
  /** How many workers. Default: one for each core. */
  concurrency?: number;
  /** How many items a worker is sent at once. Default: 1. */
  chunkSize?: number;
  /** false gives results as they are completed. */
  ordered?: boolean;
  /** Handed to every task, and sent to each worker once. */
  shared?: unknown;
  /** Show each task's own bar beneath the overall one. */
  workerBars?: boolean;
  /** Write a CSV file with a row for each task. */
  timings?: string;
  /** Run the tasks one by one on this thread, for debugging. */
  inline?: boolean;
  signal?: AbortSignal;
}

/** Await it for all the results, or loop over it to take them one by one. It starts with either. */
export type PoolRun<Result> = AsyncIterable<Result> & Pick<Promise<Result[]>, "then" | "catch" | "finally">;

/** How long cancelled tasks get to clean up before their workers are ended. */
const GRACE_MS = 1000;
/** Results that may wait for the consumer, in chunks for each worker. */
const READ_AHEAD = 4;
const WORKERS = numberRule("a whole number from 1 to 1,024", (n) => Number.isInteger(n) && n >= 1 && n <= 1024);

/** Calls a module's function on each item, in worker threads. */
export function threadMap<Result = unknown>(
  module: string | URL,
  items: AnyIterable<unknown>,
  options?: PoolOptions,
): PoolRun<Result> {
  return poolMap("worker_threads", module, items, options);
}

/** The same in child processes. */
export function processMap<Result = unknown>(
  module: string | URL,
  items: AnyIterable<unknown>,
  options?: PoolOptions,
): PoolRun<Result> {
  return poolMap("child_process", module, items, options);
}

function poolMap<Result>(
  runtime: Runtime,
  module: string | URL,
  items: AnyIterable<unknown>,
  options: PoolOptions = {},
): PoolRun<Result> {
  const {
    name,
    concurrency,
    chunkSize,
    ordered,
    shared: _,
    workerBars,
    timings,
    inline,
    signal,
    ...barOptions
  } = options;
  checkValue("the module", module, [
    "a path or a URL, since a function can't be sent to a worker",
    (value) => typeof value === "string" || value instanceof URL,
  ]);
  checkValue("the items", items, ITERABLE);
  for (const [key, value] of Object.entries({ name, timings })) checkOption(key, value, TEXT);
  for (const [key, value] of Object.entries({ ordered, workerBars, inline })) checkOption(key, value, FLAG);
  checkOption("concurrency", concurrency, WORKERS);
  checkOption("chunkSize", chunkSize, AT_LEAST_ONE);
  checkOption("signal", signal, SIGNAL);
  checkOptions(barOptions);
  const url = /^(?:file|data):/.test(String(module)) ? String(module) : pathToFileURL(resolve(String(module))).href;
  const start = (readAhead: number) =>
    results(runtime, url, items, { options, barOptions, readAhead }) as AsyncGenerator<Result>;

  let gathered: Promise<Result[]> | undefined;
  const gather = (): Promise<Result[]> => {
    gathered ??= (async () => {
      const all: Result[] = [];
      for await (const result of start(Infinity)) all.push(result);
      return all;
    })();
    return gathered;
  };
  return {
    [Symbol.asyncIterator]: () => start(READ_AHEAD),
    // biome-ignore lint/suspicious/noThenProperty: being awaitable is the point
    then: (...handlers) => gather().then(...handlers),
    catch: (handler) => gather().catch(handler),
    finally: (handler) => gather().finally(handler),
  };
}

async function* results(
  runtime: Runtime,
  module: string,
  items: AnyIterable<unknown>,
  { options, barOptions, readAhead }: { options: PoolOptions; barOptions: TqdmOptions; readAhead: number },
): AsyncGenerator<unknown> {
  const { name = "default", chunkSize = 1, ordered = true, shared, inline, signal } = options;
  signal?.throwIfAborted();
  const cores = (require("node:os") as typeof import("node:os")).availableParallelism();
  const workers = inline
    ? 1
    : Math.max(1, Math.min(options.concurrency ?? cores, Math.ceil((sizeOf(items) ?? Infinity) / chunkSize)));
  const timings = options.timings ? new Timings(options.timings) : undefined;
  const bar = new Tqdm(withTotal(barOptions, sizeOf(items)));
  const display = options.workerBars ? new Mirror(barOptions) : undefined;
  const underWay = new Set<Promise<unknown>>();
  let runner: Runner | undefined;
  let status: "done" | "failed" | "cancelled" = "cancelled";

  const work = async (chunk: unknown[], chunkIndex: number): Promise<unknown[]> => {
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
    bar.update(reports.length - (failure ? 1 : 0));
    if (failure) throw failure.value;
    return reports.map(({ value }) => value);
  };
  const cancel = (): void => runner?.cancel();
  signal?.addEventListener("abort", cancel);
  try {
    runner = inline
      ? inlineRunner({ workers, shared, display })
      : await poolRunner(runtime, { workers, shared, display });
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
    await runner?.close();
    timings?.close();
    bar.close(status);
  }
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

/** Waits one turn more, so that those who await the same promises have had theirs. */
function settledWithin(ms: number, promises: Iterable<Promise<unknown>>): Promise<void> {
  return new Promise((done) => {
    const timer = setTimeout(done, ms);
    Promise.allSettled(promises).then(() => {
      clearTimeout(timer);
      setImmediate(done);
    });
  });
}
