import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { checkOptions } from "../../options/check.js";
import { checkValue } from "../../options/rules.js";
import { type AnyIterable, ITERABLE } from "../helpers/iterate.js";
import { POOL_RULES, type PoolOptions } from "./options.js";
import type { PoolMap, PoolRun } from "./types.js";
import type { Runtime } from "./workers.js";

type Arguments = [module: string | URL, items: AnyIterable<unknown>, options?: PoolOptions];

/** Results that may wait for the consumer, in chunks for each worker. */
const READ_AHEAD = 4;

/** Calls a module's function on each item, in worker threads. */
export const threadMap: PoolMap = (...args: Arguments) => poolMap<never>("worker_threads", ...args);

/** Calls a module's function on each item, in child processes. */
export const processMap: PoolMap = (...args: Arguments) => poolMap<never>("child_process", ...args);

function poolMap<Result>(
  runtime: Runtime,
  module: string | URL,
  items: AnyIterable<unknown>,
  options: PoolOptions = {},
): PoolRun<Result> {
  checkValue("the module", module, [
    "a path or a URL, since a function can't be sent to a worker",
    (value) => typeof value === "string" || typeof Object(value).href === "string",
  ]);
  checkValue("the items", items, ITERABLE);
  checkOptions(options, POOL_RULES);
  const barOptions = Object.fromEntries(Object.entries(options).filter(([name]) => !(name in POOL_RULES)));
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
    [Symbol.toStringTag]: "PoolRun",
    async *[Symbol.asyncIterator]() {
      yield* gathered ? await gathered : start(READ_AHEAD);
    },
    // biome-ignore lint/suspicious/noThenProperty: being awaitable is the point
    then: (...handlers) => gather().then(...handlers),
    catch: (handler) => gather().catch(handler),
    finally: (handler) => gather().finally(handler),
  };
}
