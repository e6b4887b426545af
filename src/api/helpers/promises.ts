import { checkOptions } from "../../options/check.js";
import type { TqdmOptions } from "../../options/library-options.js";
import { checkValue, FLAG, type Rule, SECONDS } from "../../options/rules.js";
import { Tqdm } from "../bar/tqdm.js";
import { Failures, LONGEST_TIMER_MS, type MaybeSettling, type Settling } from "./failures.js";
import { isAsyncIterable, isIterable, withTotal } from "./iterate.js";

type List = readonly unknown[] | [];
export type Settled<Value> = PromiseSettledResult<Awaited<Value>>;

export interface AsCompletedOptions extends TqdmOptions {
  /** Seconds after which the loop throws a TimeoutError. */
  timeout?: number | undefined;
  /** With true, a rejection doesn't end the loop, which gets results as `allSettled` gives them. */
  settle?: false | undefined;
}

type AnyOptions = Omit<AsCompletedOptions, "settle"> & Partial<MaybeSettling>;
type SettlingOptions = AnyOptions & Settling;
type Either<Value> = Awaited<Value> | Settled<Value>;

const COLLECTION: Rule = [
  "an array, an iterable or a record",
  (value) =>
    isIterable(value) || (typeof value === "object" && value !== null && !("then" in value) && !isAsyncIterable(value)),
];

/** `Promise.all` under a bar, for an array, a record or a Map. */
export function all<Values extends List>(
  promises: Values,
  options?: TqdmOptions,
): Promise<{ -readonly [Key in keyof Values]: Awaited<Values[Key]> }>;
export function all<Key, Value>(
  promises: ReadonlyMap<Key, Value>,
  options?: TqdmOptions,
): Promise<Map<Key, Awaited<Value>>>;
export function all<Value>(promises: Iterable<Value>, options?: TqdmOptions): Promise<Awaited<Value>[]>;
export function all<Values extends object>(
  promises: Values,
  options?: TqdmOptions,
): Promise<{ [Key in keyof Values]: Awaited<Values[Key]> }>;
export async function all(promises: object, options?: TqdmOptions): Promise<unknown> {
  const { values, rebuild } = unpack(promises);
  const bar = new Tqdm(withTotal(options, values.length));
  const counted = values.map(async (promise) => {
    const value = await promise;
    bar.update();
    return value;
  });
  return rebuild(await closing(bar, Promise.all(counted)));
}

/** `Promise.allSettled` under a bar, for an array, a record or a Map. */
export function allSettled<Values extends List>(
  promises: Values,
  options?: TqdmOptions,
): Promise<{ -readonly [Key in keyof Values]: Settled<Values[Key]> }>;
export function allSettled<Key, Value>(
  promises: ReadonlyMap<Key, Value>,
  options?: TqdmOptions,
): Promise<Map<Key, Settled<Value>>>;
export function allSettled<Value>(promises: Iterable<Value>, options?: TqdmOptions): Promise<Settled<Value>[]>;
export function allSettled<Values extends object>(
  promises: Values,
  options?: TqdmOptions,
): Promise<{ [Key in keyof Values]: Settled<Values[Key]> }>;
export async function allSettled(promises: object, options?: TqdmOptions): Promise<unknown> {
  const { values, rebuild } = unpack(promises);
  const failures = new Failures();
  const bar = new Tqdm(withTotal(options, values.length), failures);
  const settling = values.map(async (promise) => {
    const result = await failures.settle(() => promise);
    bar.update();
    return result;
  });
  return rebuild(await closing(bar, Promise.all(settling)));
}

/** Yields each value as it arrives; for a record or a Map, `[key, value]`. After `timeout` seconds, throws a TimeoutError. */
export function asCompleted<Key, Value>(
  promises: ReadonlyMap<Key, Value>,
  options: SettlingOptions,
): AsyncGenerator<[Key, Settled<Value>]>;
export function asCompleted<Value>(promises: Iterable<Value>, options: SettlingOptions): AsyncGenerator<Settled<Value>>;
export function asCompleted<Values extends object>(
  promises: Values,
  options: SettlingOptions,
): AsyncGenerator<{ [Key in keyof Values]: [Key, Settled<Values[Key]>] }[keyof Values]>;
export function asCompleted<Key, Value>(
  promises: ReadonlyMap<Key, Value>,
  options?: AsCompletedOptions,
): AsyncGenerator<[Key, Awaited<Value>]>;
export function asCompleted<Value>(
  promises: Iterable<Value>,
  options?: AsCompletedOptions,
): AsyncGenerator<Awaited<Value>>;
export function asCompleted<Values extends object>(
  promises: Values,
  options?: AsCompletedOptions,
): AsyncGenerator<{ [Key in keyof Values]: [Key, Awaited<Values[Key]>] }[keyof Values]>;
export function asCompleted<Key, Value>(
  promises: ReadonlyMap<Key, Value>,
  options: AnyOptions,
): AsyncGenerator<[Key, Either<Value>]>;
export function asCompleted<Value>(promises: Iterable<Value>, options: AnyOptions): AsyncGenerator<Either<Value>>;
export function asCompleted<Values extends object>(
  promises: Values,
  options: AnyOptions,
): AsyncGenerator<{ [Key in keyof Values]: [Key, Either<Values[Key]>] }[keyof Values]>;
export function asCompleted(promises: object, given: AnyOptions = {}): AsyncGenerator<unknown> {
  checkOptions(given, { timeout: SECONDS, settle: FLAG });
  const { timeout, settle, ...options } = given;
  const { keys, values } = unpack(promises);
  const failures = new Failures();
  const bar = new Tqdm(withTotal(options, values.length), failures);
  // Whichever promise settles nth resolves the nth of `turns`.
  const fills: ((outcome: () => unknown) => void)[] = [];
  const turns = values.map(() => new Promise<() => unknown>((fill) => fills.push(fill)));
  let settled = 0;
  const throwing = (error: unknown) => (): never => {
    throw error;
  };
  values.forEach((promise, index) => {
    (settle ? failures.settle(() => promise) : Promise.resolve(promise))
      .then((value) => () => (keys ? [keys[index], value] : value), throwing)
      .then((outcome) => fills[settled++]?.(outcome));
  });
  const expire = (): void => {
    const message = `tqdm: ${values.length - settled} of ${values.length} promises were still pending after ${timeout} s`;
    fills[settled++]?.(throwing(new DOMException(message, "TimeoutError")));
  };
  const timeoutMs = (timeout ?? Infinity) * 1000;
  const timer = timeoutMs <= LONGEST_TIMER_MS ? setTimeout(expire, timeoutMs) : undefined;
  // In a browser, a timer is a number.
  timer?.unref?.();

  return (async function* () {
    timer?.ref?.();
    try {
      for (const turn of turns) {
        const value = (await turn)();
        bar.update();
        yield value;
      }
      bar.close();
    } catch (error) {
      bar.close("failed");
      throw error;
    } finally {
      clearTimeout(timer);
      bar.close("cancelled");
    }
  })();
}

/** Closes the bar the way the work ends. */
export async function closing<Result>(
  bar: Pick<Tqdm, "close">,
  work: PromiseLike<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  try {
    const result = await work;
    bar.close();
    return result;
  } catch (error) {
    bar.close(signal?.aborted ? "cancelled" : "failed");
    throw error;
  }
}

export function unpack(collection: object): {
  keys?: unknown[];
  values: unknown[];
  rebuild(results: unknown[]): unknown;
} {
  checkValue("the first argument", collection, COLLECTION);
  // Not `instanceof`: a Map may come from another realm.
  if (Reflect.get(collection, Symbol.toStringTag) === "Map") {
    const entries = new Map(collection as Map<unknown, unknown>);
    const keys = [...entries.keys()];
    return {
      keys,
      values: [...entries.values()],
      rebuild: (results) => new Map(keys.map((key, at) => [key, results[at]])),
    };
  }
  if (isIterable(collection)) return { values: [...collection], rebuild: (results) => results };
  const keys = Object.keys(collection);
  return {
    keys,
    values: Object.values(collection),
    rebuild: (results) => Object.fromEntries(keys.map((key, at) => [key, results[at]])),
  };
}
