export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

/** Not `instanceof`: under jest, Node's own promises come from another realm. */
export function isPromise(value: PromiseLike<unknown>): boolean {
  return Reflect.get(value, Symbol.toStringTag) === "Promise";
}

/** What Node's `promisify(exec)` returns. */
export type PromiseWithChild<Value, Child> = Promise<Value> & { child: Child };

/** Gives a promise that follows another the properties that the other has of its own, such as `child`. */
export function withExtras<Value>(follower: Promise<Value>, original: PromiseLike<unknown>): Promise<Value> {
  return isPromise(original) ? Object.assign(follower, Object.fromEntries(Object.entries(original))) : follower;
}
