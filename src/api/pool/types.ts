// The types of `threadMap` and `processMap`. Their type argument is the task's module, the task's function, or the result.
import type { MaybeSettling, NotSettling, Settling } from "../helpers/failures.js";
import type { AnyIterable } from "../helpers/iterate.js";
import type { PoolOptions } from "./options.js";

/** Await it for all the results, or loop over it to take them one by one. It starts with either, and runs once. */
export type PoolRun<Result> = AsyncIterable<Result> & Promise<Result[]>;

type Work<Item = never, Result = unknown> = (item: Item, task: never) => Result;
type Source<Item = never, Result = unknown> = Work<Item, Result> | { default: Work<Item, Result> };

type ResultOf<Of> = Of extends Source<never, infer Result> ? Awaited<Result> : never;
type SettledOf<Of> = PromiseSettledResult<ResultOf<Of>>;

/**
 * Any items suit a result type. TypeScript sees that even for a caller's own type parameter, but only if the item is
 * looked up in an object type.
 */
type ItemsOf<Of> = AnyIterable<([Of] extends [Source<infer Item>] ? { item: Item } : { item: unknown })["item"]>;

/** A call with no type argument gets `never`, and so matches none of the overloads for a `Source`. */
type Path<Of> = [Of] extends [never] ? never : string | URL;

/** A module's type describes its default export only. */
type OptionsOf<Of> = PoolOptions & (Of extends Work ? unknown : { name?: "default" | undefined });

// biome-ignore format: one overload on each line
export interface PoolMap {
  <Of extends Source = never>(module: Path<Of>, items: ItemsOf<Of>, options: OptionsOf<Of> & Settling): PoolRun<SettledOf<Of>>;
  <Of extends Source = never>(module: Path<Of>, items: ItemsOf<Of>, options?: OptionsOf<Of> & NotSettling): PoolRun<ResultOf<Of>>;
  <Of extends Source = never>(module: Path<Of>, items: ItemsOf<Of>, options: OptionsOf<Of>): PoolRun<ResultOf<Of> | SettledOf<Of>>;
  <Of extends Source = never>(module: Path<Of>, items: ItemsOf<Of>, options: PoolOptions): PoolRun<unknown>;
  <Result = unknown>(module: string | URL, items: ItemsOf<Result>, options: PoolOptions & Settling): PoolRun<PromiseSettledResult<Result>>;
  <Result = unknown>(module: string | URL, items: ItemsOf<Result>, options?: PoolOptions & NotSettling): PoolRun<Result>;
  <Result = unknown>(module: string | URL, items: ItemsOf<Result>, options: PoolOptions & MaybeSettling): PoolRun<Result | PromiseSettledResult<Result>>;
  <Result = unknown>(module: string | URL, items: ItemsOf<Result>, options?: PoolOptions): PoolRun<Result>;
}
