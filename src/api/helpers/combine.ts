// Ways to combine iterables whose results still have a `length`, so that `tqdm(zip(a, b))` knows its total.

import { checkValue, type Rule } from "../../options/rules.js";
import { type AnyIterable, isIterable, sizeOf } from "./iterate.js";

/** `length` is undefined if an input's is. */
export type Sized<Items> = Items & { readonly length: number | undefined };

type Inputs = readonly Iterable<unknown>[];
type Tuple<Lists extends Inputs> = {
  -readonly [Index in keyof Lists]: Lists[Index] extends Iterable<infer Item> ? Item : never;
};

const ITERABLE: Rule = ["an iterable, such as an array", isIterable];

/** `[index, item]` for each item. */
export function enumerate<Item>(items: Iterable<Item>, start?: number): Sized<Iterable<[number, Item]>>;
export function enumerate<Item>(items: AsyncIterable<Item>, start?: number): Sized<AsyncIterable<[number, Item]>>;
export function enumerate<Item>(items: AnyIterable<Item>, start = 0): Sized<AnyIterable<[number, Item]>> {
  if (isIterable(items)) {
    return sized([items], Math.min, function* () {
      let index = start;
      for (const item of items as Iterable<Item>) yield [index++, item] as [number, Item];
    });
  }
  return {
    length: sizeOf(items),
    async *[Symbol.asyncIterator]() {
      let index = start;
      for await (const item of items) yield [index++, item];
    },
  };
}

/** One item from each input at a time, until the shortest ends. */
export function zip<const Lists extends Inputs>(...lists: Lists): Sized<Iterable<Tuple<Lists>>> {
  const shortest = (...sizes: number[]): number => (sizes.length > 0 ? Math.min(...sizes) : 0);
  return sized(lists, shortest, function* () {
    const open = lists.map((list) => list[Symbol.iterator]());
    try {
      while (open.length > 0) {
        const results = open.map((iterator) => iterator.next());
        if (results.some(({ done }) => done)) return;
        yield results.map(({ value }) => value) as Tuple<Lists>;
      }
    } finally {
      for (const iterator of open) iterator.return?.();
    }
  });
}

/** Every combination, the last input changing fastest. Each input is read whole first. */
export function product<const Lists extends Inputs>(...lists: Lists): Sized<Iterable<Tuple<Lists>>> {
  for (const list of lists) checkValue("each input", list, ITERABLE);
  const arrays = lists.map((list) => [...list]);
  function* combinations(chosen: unknown[]): Generator<Tuple<Lists>> {
    const choices = arrays[chosen.length];
    if (!choices) yield chosen as Tuple<Lists>;
    else for (const choice of choices) yield* combinations([...chosen, choice]);
  }
  return sized(
    arrays,
    (...sizes) => sizes.reduce((a, b) => a * b, 1),
    () => combinations([]),
  );
}

/** The inputs, one after another. */
export function chain<const Lists extends Inputs>(...lists: Lists): Sized<Iterable<Tuple<Lists>[number]>> {
  return sized(
    lists,
    (...sizes) => sizes.reduce((a, b) => a + b, 0),
    function* () {
      for (const list of lists) yield* list as Iterable<Tuple<Lists>[number]>;
    },
  );
}

function sized<Item>(
  lists: Inputs,
  combine: (...sizes: number[]) => number,
  iterate: () => Iterator<Item>,
): Sized<Iterable<Item>> {
  for (const list of lists) checkValue("each input", list, ITERABLE);
  const length = combine(...lists.map((list) => sizeOf(list) ?? Number.NaN));
  return { length: Number.isNaN(length) ? undefined : length, [Symbol.iterator]: iterate };
}
