import { type AnyIterable, isAsyncIterable } from "./iterate.js";

export interface Schedule {
  /** The most calls under way at once. */
  concurrency: number;
  /** Yield in the input's order. Otherwise as completed. */
  ordered: boolean;
  /** The most results that may be under way or waiting to be yielded. */
  window: number;
  signal?: AbortSignal | null;
}

/**
 * Runs `work` on items, taking each from the input only when there is room for it, and yields the results.
 * The first failure, or the signal, ends it at once, even while the input is slow to give its next item.
 */
export async function* concurrently<Item, Result>(
  items: AnyIterable<Item>,
  work: (item: Item, index: number) => Result | PromiseLike<Result>,
  { concurrency, ordered, window, signal }: Schedule,
): AsyncGenerator<Result> {
  signal?.throwIfAborted();
  const source = isAsyncIterable(items) ? items[Symbol.asyncIterator]() : items[Symbol.iterator]();
  /** Results by the turn at which they are to be yielded. */
  const ready = new Map<number, Result>();
  let [started, finished, yielded] = [0, 0, 0];
  let state = "idle" as "idle" | "reading" | "ended";
  let failure: { error: unknown } | undefined;
  let wake = (): void => {};

  const fail = (error: unknown): void => {
    failure ??= { error };
    wake();
  };
  const run = async (item: Item, index: number): Promise<void> => {
    const result = await work(item, index);
    ready.set(ordered ? index : finished, result);
    finished++;
    fill();
    wake();
  };
  const read = async (): Promise<void> => {
    const next = await source.next();
    if (state === "ended") return;
    state = next.done ? "ended" : "idle";
    if (!next.done && !failure) run(next.value as Item, started++).catch(fail);
    fill();
    wake();
  };
  const fill = (): void => {
    if (state !== "idle" || failure || started - finished >= concurrency || started - yielded >= window) return;
    state = "reading";
    read().catch(fail);
  };
  const abort = (): void => fail(signal?.reason);

  signal?.addEventListener("abort", abort);
  try {
    while (state !== "ended" || yielded < started) {
      if (failure) throw failure.error;
      fill();
      if (ready.has(yielded)) {
        const next = ready.get(yielded) as Result;
        ready.delete(yielded++);
        yield next;
      } else await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    signal?.removeEventListener("abort", abort);
    // Not awaited: an async generator can't close while it is still looking for its next item.
    if (state !== "ended") (async () => source.return?.())().catch(() => {});
    state = "ended";
  }
}
