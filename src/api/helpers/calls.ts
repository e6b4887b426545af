import type { TqdmOptions } from "../../options/library-options.js";
import { CALLBACK, checkValue } from "../../options/rules.js";
import { Tqdm } from "../bar/tqdm.js";
import { isPromise, isThenable, withExtras } from "./thenables.js";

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
      if (!isPromise(result) && Object.isExtensible(result)) return withHandlers(result, count, fail);
      return withExtras(result.then(count, fail) as Promise<unknown>, result);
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
