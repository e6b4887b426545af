import type { TqdmOptions } from "../../options/library-options.js";
import { CALLBACK, checkValue, numberRule } from "../../options/rules.js";
import { systemClock } from "../../system/clock.js";
import { Tqdm } from "../bar/tqdm.js";
import { withTotal } from "./iterate.js";
import { closing } from "./promises.js";

/** Seconds for one call. */
export interface Timings {
  min: number;
  median: number;
  mean: number;
}

const TIMES = numberRule("a whole number from 1 to 100,000,000", (n) => Number.isInteger(n) && n >= 1 && n <= 1e8);

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** `fn`, counting its calls as they finish. The bar closes at its total, as failed if one threw; without one, close `.bar` yourself. */
export function wrap<Fn extends (...args: never[]) => unknown>(fn: Fn, options?: TqdmOptions): Fn & { bar: Tqdm } {
  checkValue("fn", fn, CALLBACK);
  const bar = new Tqdm(options);
  let status: "done" | "failed" = "done";
  const count = <Result>(result: Result): Result => {
    bar.update();
    if (bar.total !== null && bar.n >= bar.total) bar.close(status);
    return result;
  };
  // The caller may well catch it and go on.
  const fail = (error: unknown): never => {
    status = "failed";
    throw count(error);
  };
  function counted(this: unknown, ...args: never[]): unknown {
    try {
      const result = fn.apply(this, args);
      if (!isThenable(result)) return count(result);
      const isPromise = Reflect.get(result, Symbol.toStringTag) === "Promise" || !Object.isExtensible(result);
      return isPromise ? result.then(count, fail) : withHandlers(result, count, fail);
    } catch (error) {
      return fail(error);
    }
  }
  // Some callers look at how many arguments a callback takes.
  Object.defineProperties(counted, { length: { value: fn.length }, name: { value: fn.name } });
  return Object.assign(counted as Fn, { bar });
}

/** A query builder runs only once its `then` is called, which must stay the caller's choice. The handlers run at the first call. */
function withHandlers(
  thenable: PromiseLike<unknown>,
  onValue: (value: unknown) => unknown,
  onError: (error: unknown) => never,
): PromiseLike<unknown> {
  const original = thenable.then.bind(thenable);
  const setThen = (value: typeof original): void => {
    // biome-ignore lint/suspicious/noThenProperty: it is a thenable already
    Reflect.defineProperty(thenable, "then", { value, configurable: true, writable: true });
  };
  setThen((...handlers) => {
    setThen(original);
    return new Promise(original).then(onValue, onError).then(...handlers);
  });
  return thenable;
}

/** Times `fn` under a bar. The bar's own work is not in the timings. */
export function repeat(fn: () => PromiseLike<unknown>, times: number, options?: TqdmOptions): Promise<Timings>;
export function repeat(fn: () => unknown, times: number, options?: TqdmOptions): Timings;
export function repeat(fn: () => unknown, times: number, options?: TqdmOptions): Timings | Promise<Timings> {
  checkValue("fn", fn, CALLBACK);
  checkValue("times", times, TIMES);
  const bar = new Tqdm(withTotal(options, times));
  const clock = options?.clock ?? systemClock;
  const seconds = new Float64Array(times);
  let done = 0;
  let startedAt = 0;
  const call = (): unknown => {
    startedAt = clock();
    return fn();
  };
  const record = (): boolean => {
    seconds[done++] = clock() - startedAt;
    bar.update();
    return done < times;
  };
  const finishAsync = async (pending: PromiseLike<unknown>): Promise<Timings> => {
    await pending;
    while (record()) await call();
    return summarise(seconds);
  };
  try {
    do {
      const result = call();
      if (isThenable(result)) return closing(bar, finishAsync(result));
    } while (record());
  } catch (error) {
    bar.close("failed");
    throw error;
  }
  bar.close();
  return summarise(seconds);
}

function summarise(seconds: Float64Array): Timings {
  const { length } = seconds.sort();
  const at = (index: number): number => seconds[index] ?? 0;
  return {
    min: at(0),
    median: (at((length - 1) >> 1) + at(length >> 1)) / 2,
    mean: seconds.reduce((a, b) => a + b) / length,
  };
}
