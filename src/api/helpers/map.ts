import { checkOptions } from "../../options/check.js";
import type { TqdmOptions } from "../../options/library-options.js";
import { AT_LEAST_ONE, CALLBACK, checkValue } from "../../options/rules.js";
import { Tqdm } from "../bar/tqdm.js";
import { AbortableCall, type Call } from "./abortable-call.js";
import { concurrently } from "./concurrently.js";
import {
  FAILURE_RULES,
  type FailureOptions,
  Failures,
  type MaybeSettling,
  type NotSettling,
  resultsAtAbort,
  type Settling,
  type StartClock,
  withResults,
} from "./failures.js";
import { type AnyIterable, isAsyncIterable, isIterable, sizeOf, withTotal } from "./iterate.js";
import { closing, type Settled, unpack } from "./promises.js";

export interface MapOptions extends TqdmOptions, FailureOptions {
  /** The most calls under way at once. Default: 8. */
  concurrency?: number | undefined;
}

type OnItem<Item, Result> = (item: Item, index: number, call: Call) => Result;
type OnValue<Items, Result> = (item: Items[keyof Items], key: keyof Items, call: Call) => Result;

const DEFAULT_CONCURRENCY = 8;

/** Calls `fn` on each item, a few at a time, reading the input only as needed. The results are in the input's order. */
export function map<Item, Result>(
  items: AnyIterable<Item>,
  fn: OnItem<Item, Result>,
  options: MapOptions & Settling,
): Promise<Settled<Result>[]>;
export function map<Items extends object, Result>(
  items: Items,
  fn: OnValue<Items, Result>,
  options: MapOptions & Settling,
): Promise<{ [Key in keyof Items]: Settled<Result> }>;
export function map<Item, Result>(
  items: AnyIterable<Item>,
  fn: OnItem<Item, Result>,
  options?: MapOptions & NotSettling,
): Promise<Awaited<Result>[]>;
export function map<Items extends object, Result>(
  items: Items,
  fn: OnValue<Items, Result>,
  options?: MapOptions & NotSettling,
): Promise<{ [Key in keyof Items]: Awaited<Result> }>;
export function map<Item, Result>(
  items: AnyIterable<Item>,
  fn: OnItem<Item, Result>,
  options: MapOptions & MaybeSettling,
): Promise<(Awaited<Result> | Settled<Result>)[]>;
export function map<Items extends object, Result>(
  items: Items,
  fn: OnValue<Items, Result>,
  options: MapOptions & MaybeSettling,
): Promise<{ [Key in keyof Items]: Awaited<Result> | Settled<Result> }>;
export function map<Item, Result>(
  items: AnyIterable<Item>,
  fn: OnItem<Item, Result>,
  options?: MapOptions,
): Promise<Awaited<Result>[]>;
export function map<Items extends object, Result>(
  items: Items,
  fn: OnValue<Items, Result>,
  options?: MapOptions,
): Promise<{ [Key in keyof Items]: Awaited<Result> }>;
export async function map(
  items: object,
  fn: (item: never, key: never, call: Call) => unknown,
  options: MapOptions = {},
): Promise<unknown> {
  checkValue("fn", fn, CALLBACK);
  checkOptions(options, { concurrency: AT_LEAST_ONE, ...FAILURE_RULES });
  const { concurrency, signal, settle, timeout, retries, ...barOptions } = options;
  const record = isIterable(items) || isAsyncIterable(items) ? undefined : unpack(items);
  const source = record?.values ?? (items as AnyIterable<unknown>);
  const size = sizeOf(source);
  const failures = new Failures({ timeout, retries });
  const bar = new Tqdm(withTotal(barOptions, size), failures);
  /** The latest call for each item that hasn't settled, by index. */
  const underWay = new Map<number, AbortableCall>();
  const results: unknown[] = [];
  const shaped = (values: unknown[]): unknown => (record ? record.rebuild(values) : values);
  let started = 0;

  const work = async (item: unknown, index: number): Promise<void> => {
    const key = record?.keys?.[index] ?? index;
    const callOnce = (startClock: StartClock): unknown => {
      const call = new AbortableCall();
      underWay.set(index, call);
      startClock((error) => call.abort(error));
      return fn(item as never, key as never, call);
    };
    started++;
    try {
      results[index] = await (settle
        ? failures.settle(() => failures.attempt(key, callOnce))
        : failures.attempt(key, callOnce));
    } finally {
      underWay.delete(index);
    }
  };
  const schedule = { concurrency: concurrency ?? DEFAULT_CONCURRENCY, ordered: false, window: Infinity, signal };
  const gather = async (): Promise<unknown> => {
    try {
      for await (const _ of concurrently(source, work, schedule)) bar.update();
      return shaped(results);
    } catch (error) {
      const settled = settle && signal?.aborted && shaped(resultsAtAbort(results, size ?? started, error));
      failures.stop();
      for (const call of underWay.values()) call.abort(error);
      throw settled ? withResults(error, settled) : error;
    }
  };
  return closing(bar, gather(), signal);
}
