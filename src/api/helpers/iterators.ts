// The iterators behind `tqdm`. Classes rather than generators, because V8 can inline them into the caller's loop.
import type { Count } from "../../progress/count.js";
import { ENGINE } from "../../runtime/bar.js";
import type { Tqdm } from "../bar/tqdm.js";

export class CountingIterator<Item> implements IterableIterator<Item> {
  protected readonly bar: Tqdm;
  readonly #source: Iterator<Item> | undefined;
  #isInItem = false;

  constructor(source: Iterator<Item> | undefined, bar: Tqdm) {
    this.#source = source;
    this.bar = bar;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Item> {
    if (this.#isInItem) this.bar.update();
    try {
      const result = (this.#source as Iterator<Item>).next();
      this.#isInItem = !result.done;
      if (result.done) this.bar.close();
      return result;
    } catch (error) {
      this.bar.close("failed");
      throw error;
    }
  }

  /** A loop calls this for break, return and throw alike, without saying which. */
  return(value?: unknown): IteratorResult<Item> {
    this.bar.close("cancelled");
    this.#source?.return?.();
    return { done: true, value };
  }

  throw(error?: unknown): never {
    this.bar.close("failed");
    this.#source?.return?.();
    throw error;
  }
}

/** The base of the iterators that know where they end. They bypass `update`, since a loop may do less than it does. */
abstract class IndexIterator<Item> extends CountingIterator<Item> {
  #index = 0;
  readonly #count: Count;

  constructor(bar: Tqdm) {
    super(undefined, bar);
    this.#count = bar[ENGINE].progress.count;
  }

  /** Counts the last item, and returns the next one's index. */
  protected advance(): number {
    const index = this.#index++;
    const count = this.#count;
    if (index > 0) {
      count.ones++;
      if (count.ones >= count.onesUntilCheck) this.bar[ENGINE].check();
    }
    return index;
  }
}

export class ArrayIterator<Item> extends IndexIterator<Item> {
  readonly #items: readonly Item[];

  constructor(items: readonly Item[], bar: Tqdm) {
    super(bar);
    this.#items = items;
  }

  override next(): IteratorResult<Item> {
    const index = this.advance();
    const done = index >= this.#items.length;
    if (done) this.bar.close();
    return { done, value: done ? undefined : this.#items[index] } as IteratorResult<Item>;
  }
}

export class RangeIterator extends IndexIterator<number> {
  constructor(
    private readonly start: number,
    private readonly step: number,
    private readonly length: number,
    bar: Tqdm,
  ) {
    super(bar);
  }

  override next(): IteratorResult<number> {
    const index = this.advance();
    const done = index >= this.length;
    if (done) this.bar.close();
    return { done, value: done ? undefined : this.start + index * this.step } as IteratorResult<number>;
  }
}

export async function* countingAsync<Item>(
  items: AsyncIterable<Item> | Iterable<Item>,
  bar: Tqdm,
): AsyncGenerator<Item> {
  try {
    for await (const item of items) {
      yield item;
      bar.update();
    }
    bar.close();
  } catch (error) {
    bar.close("failed");
    throw error;
  } finally {
    bar.close("cancelled");
  }
}
