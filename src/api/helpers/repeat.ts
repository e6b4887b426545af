import { checkOptions } from "../../options/check.js";
import type { TqdmOptions } from "../../options/library-options.js";
import { CALLBACK, checkValue, numberRule } from "../../options/rules.js";
import { systemClock } from "../../system/clock.js";
import { Tqdm } from "../bar/tqdm.js";
import { withTotal } from "./iterate.js";
import { closing } from "./promises.js";
import { isThenable } from "./thenables.js";

export interface RepeatOptions extends TqdmOptions {
  /** Called before each call, and not timed. If it returns a promise, so does `repeat`. */
  setup?: (() => unknown) | undefined;
}

/** Seconds for one call. */
export interface Timings {
  min: number;
  median: number;
  mean: number;
}

const TIMES = numberRule("a whole number from 1 to 100,000,000", (n) => Number.isInteger(n) && n >= 1 && n <= 1e8);

/** Times `fn` under a bar. The bar's own work is not in the timings. */
export function repeat(fn: () => PromiseLike<unknown>, times: number, options?: RepeatOptions): Promise<Timings>;
export function repeat(
  fn: () => unknown,
  times: number,
  options: RepeatOptions & { setup: () => PromiseLike<unknown> },
): Promise<Timings>;
export function repeat(fn: () => unknown, times: number, options?: RepeatOptions): Timings;
export function repeat(fn: () => unknown, times: number, given: RepeatOptions = {}): Timings | Promise<Timings> {
  checkValue("fn", fn, CALLBACK);
  checkValue("times", times, TIMES);
  checkOptions(given ?? {}, { setup: CALLBACK });
  const { setup, ...options } = given ?? {};
  const bar = new Tqdm(withTotal(options, times));
  const clock = options.clock ?? systemClock;
  const seconds = new Float64Array(times);
  let done = 0;
  let startedAt = 0;
  const timedCall = (): unknown => {
    startedAt = clock();
    return fn();
  };
  const call = (): unknown => {
    const prepared = setup?.();
    return isThenable(prepared) ? prepared.then(timedCall) : timedCall();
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
