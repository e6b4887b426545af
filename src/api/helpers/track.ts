import { checkOptions } from "../../options/check.js";
import type { TqdmOptions } from "../../options/library-options.js";
import { checkValue, POSITIVE } from "../../options/rules.js";
import { paintTimeInBackground } from "../../runtime/background-painter.js";
import { processState } from "../../runtime/process-state.js";
import { timedBar } from "../../runtime/timed-bar.js";
import { closing } from "./promises.js";
import { isThenable, type PromiseWithChild, withExtras } from "./thenables.js";

export interface TrackOptions extends TqdmOptions {
  /** How many seconds the work usually takes. Default: what `remember` knows. With neither, only the elapsed time shows. */
  expected?: number | undefined;
}

/** Shows the time that silent work takes, even while it blocks the thread. Returns the work's result, or a promise of it. */
export function track<Result>(work: PromiseLike<Result>, options?: TrackOptions): Promise<Result>;
export function track<Result, Child>(
  work: () => PromiseWithChild<Result, Child>,
  options?: TrackOptions,
): PromiseWithChild<Result, Child>;
export function track<Result>(work: () => PromiseLike<Result>, options?: TrackOptions): Promise<Result>;
export function track<Result>(work: () => Result, options?: TrackOptions): Result;
export function track(work: PromiseLike<unknown> | (() => unknown), options: TrackOptions = {}): unknown {
  checkValue("the first argument", work, [
    "a promise or a function",
    (value) => isThenable(value) || typeof value === "function",
  ]);
  checkOptions(options, { expected: POSITIVE });
  const bar = timedBar(options, options.expected).open();
  try {
    paintTimeInBackground(bar);
  } catch (error) {
    processState.warnOnce(`track stands still while the thread is blocked: ${(error as Error).message}`);
  }
  try {
    const result = isThenable(work) ? work : work();
    if (isThenable(result)) return withExtras(closing(bar, result), result);
    bar.close();
    return result;
  } catch (error) {
    bar.close("failed");
    throw error;
  }
}
