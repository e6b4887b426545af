import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import {
  AT_LEAST_ONE,
  checkOption,
  checkOptions,
  checkValue,
  FLAG,
  numberRule,
  SIGNAL,
  TEXT,
} from "../../options/check.js";
import type { TqdmOptions } from "../bar/options.js";
import { type AnyIterable, ITERABLE } from "../helpers/iterate.js";
import type { Runtime } from "./runners.js";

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

/** Await it for all the results, or loop over it to take them one by one. It starts with either, and runs once. */
export type PoolRun<Result> = AsyncIterable<Result> & Pick<Promise<Result[]>, "then" | "catch" | "finally">;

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
  const { results } = require("./results.js") as typeof import("./results.js");
  let hasStarted = false;
  const start = (readAhead: number): AsyncGenerator<Result> => {
    // A loop keeps no results, so that its memory stays flat.
    if (hasStarted)
      throw new TypeError("tqdm: this run was already looped over; to use its results twice, await it first");
    hasStarted = true;
    return results(runtime, url, items, { options, barOptions, readAhead }) as AsyncGenerator<Result>;
  };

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
    async *[Symbol.asyncIterator]() {
      yield* gathered ? await gathered : start(READ_AHEAD);
    },
    // biome-ignore lint/suspicious/noThenProperty: being awaitable is the point
    then: (...handlers) => gather().then(...handlers),
    catch: (handler) => gather().catch(handler),
    finally: (handler) => gather().finally(handler),
  };
}
