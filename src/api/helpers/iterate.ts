import type { TqdmOptions } from "../../options/library-options.js";
import { checkValue, FINITE, numberRule, type Rule } from "../../options/rules.js";
import { Tqdm } from "../bar/tqdm.js";
import { ArrayIterator, CountingIterator, countingAsync, RangeIterator } from "./iterators.js";

export type AnyIterable<Item> = Iterable<Item> | AsyncIterable<Item>;

export const isIterable = (value: unknown): value is Iterable<unknown> => Symbol.iterator in Object(value);
export const isAsyncIterable = (value: unknown): value is AsyncIterable<unknown> =>
  Symbol.asyncIterator in Object(value);

export const ITERABLE: Rule = [
  "an iterable or async iterable (for a count use trange, and for a manual bar new Tqdm)",
  (value) => isIterable(value) || isAsyncIterable(value),
];
const STEP = numberRule("a finite number other than 0", (n) => Number.isFinite(n) && n !== 0);

/** Wraps an iterable in a bar. An item counts once the loop has finished with it. */
export function tqdm<Item>(items: Iterable<Item>, options?: TqdmOptions): Tqdm & Iterable<Item>;
export function tqdm<Item>(items: AsyncIterable<Item>, options?: TqdmOptions): Tqdm & AsyncIterable<Item>;
export function tqdm<Item>(items: AnyIterable<Item>, options?: TqdmOptions): Tqdm & AsyncIterable<Item>;
export function tqdm<Item>(items: AnyIterable<Item>, options?: TqdmOptions): Tqdm {
  checkValue("the first argument", items, ITERABLE);
  const bar = new Tqdm(withTotal(options, sizeOf(items)));
  if (isIterable(items)) {
    const isPlainArray = Array.isArray(items) && items[Symbol.iterator] === Array.prototype[Symbol.iterator];
    const iterate = () =>
      isPlainArray ? new ArrayIterator(items, bar) : new CountingIterator(items[Symbol.iterator](), bar);
    Object.assign(bar, { [Symbol.iterator]: iterate });
  }
  // For a plain iterable too: left to itself, `for await` would not tell us of a promise in it that rejects.
  return Object.assign(bar, { [Symbol.asyncIterator]: () => countingAsync(items, bar) });
}

/** `tqdm` over Python's `range`. */
export function trange(stop: number, options?: TqdmOptions): Tqdm & Iterable<number>;
export function trange(start: number, stop: number, options?: TqdmOptions): Tqdm & Iterable<number>;
export function trange(start: number, stop: number, step: number, options?: TqdmOptions): Tqdm & Iterable<number>;
export function trange(...args: unknown[]): Tqdm & Iterable<number> {
  const options = args.length > 1 && typeof args.at(-1) !== "number" ? (args.pop() as TqdmOptions) : undefined;
  const [start = 0, stop = Number.NaN, step = 1] = (args.length === 1 ? [0, ...args] : args) as number[];
  for (const bound of [start, stop]) checkValue("a bound of trange", bound, FINITE);
  checkValue("the step of trange", step, STEP);
  const length = Math.max(0, Math.ceil((stop - start) / step));
  const bar = new Tqdm(withTotal(options, length));
  return Object.assign(bar, { [Symbol.iterator]: () => new RangeIterator(start, step, length, bar) });
}

/** How many items there will be, where that can be known without reading them. */
export function sizeOf(items: unknown): number | undefined {
  if (typeof items === "string") return [...items].length;
  if (items instanceof Tqdm) return items.total ?? undefined;
  const { length, size } = items as { length?: unknown; size?: unknown };
  return [length, size].find((value): value is number => typeof value === "number");
}

/** Leaves options that aren't an object as they are, for the bar to refuse. */
export function withTotal(options: TqdmOptions = {}, total?: number): TqdmOptions {
  return typeof options === "object" && options?.total === undefined ? { ...options, total } : options;
}
