// How `map` and the pools fail: a time limit for each call, retries, and going on after a failure.
import { postfixText } from "../../format/postfix.js";
import { FLAG, numberRule, type Rule, SIGNAL } from "../../options/rules.js";
import type { Snapshot } from "../../progress/snapshot.js";
import type { Extension } from "../bar/tqdm.js";

export interface FailureOptions {
  /** Seconds for each call, after which it fails with a TimeoutError. */
  timeout?: number | undefined;
  /** How often a failed call is made again. The pause before that starts at 0.1 s, and doubles up to 30 s. */
  retries?: number | undefined;
  /** Go on after a failure, and give results as `allSettled` does. */
  settle?: boolean | undefined;
  /** Stops new calls, and rejects with the signal's reason. Under `settle`, that gets the `results` so far. */
  signal?: AbortSignal | undefined;
}

/** What the type of an options object says about `settle`. An object in a variable only says that it is a boolean. */
export type Settling = { settle: true };
export type NotSettling = { settle?: false | undefined };
export type MaybeSettling = { settle: boolean | undefined };

export const FAILURE_RULES: Record<keyof FailureOptions, Rule> = {
  timeout: numberRule("a number of seconds above 0", (seconds) => seconds > 0),
  retries: numberRule("a whole number, 0 or more", (count) => count >= 0 && Math.floor(count) === count),
  settle: FLAG,
  signal: SIGNAL,
};

/** `setTimeout` treats any longer delay as 1 ms. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;
const [FIRST_PAUSE_MS, LONGEST_PAUSE_MS] = [100, 30_000];

/** Starts a call's time limit. `onTimeout` is to end the call. */
export type StartClock = (onTimeout: (error: Error) => void) => void;

/** One run's failures. Its bar shows them as `rejected=N, retries=N`. */
export class Failures implements Extension {
  readonly #timeout: number;
  readonly #retries: number;
  readonly #counts = { rejected: 0, retries: 0 };
  /** Each ends a timer that is running. */
  readonly #cancels = new Set<() => void>();
  #isStopped = false;

  constructor({ timeout, retries }: FailureOptions = {}) {
    this.#timeout = timeout ?? Infinity;
    this.#retries = retries ?? 0;
  }

  /** Makes the call for one item, as often as it takes or may. */
  attempt<Value>(index: unknown, call: (startClock: StartClock) => Value): Value | Promise<Awaited<Value>> {
    return this.#retries > 0 ? this.#withRetries(index, call) : this.#once(index, call);
  }

  #once<Value>(index: unknown, call: (startClock: StartClock) => Value): Value | Promise<Awaited<Value>> {
    return this.#timeout * 1000 > LONGEST_TIMER_MS ? call(noClock) : this.#timed(index, call);
  }

  async #withRetries<Value>(index: unknown, call: (startClock: StartClock) => Value): Promise<Awaited<Value>> {
    for (let retry = 0; ; retry++) {
      try {
        return await this.#once(index, call);
      } catch (error) {
        if (retry >= this.#retries || this.#isStopped) throw error;
        await this.#pause(Math.min(FIRST_PAUSE_MS * 2 ** retry, LONGEST_PAUSE_MS));
        if (this.#isStopped) throw error;
        this.#counts.retries++;
      }
    }
  }

  async settle<Value>(work: () => Value): Promise<PromiseSettledResult<Awaited<Value>>> {
    try {
      return { status: "fulfilled", value: await work() };
    } catch (reason) {
      this.#counts.rejected++;
      return { status: "rejected", reason };
    }
  }

  /** The run is over: nothing is tried again, and no timer keeps the program alive. */
  stop(): void {
    this.#isStopped = true;
    for (const cancel of this.#cancels) cancel();
  }

  decorate(snapshot: Snapshot): Snapshot {
    const counts = Object.entries(this.#counts).filter(([, count]) => count > 0);
    const { postfix } = snapshot;
    if (counts.length === 0) return snapshot;
    // A format may look up the keys of the user's own postfix.
    if (Object.getPrototypeOf(postfix) === Object.prototype)
      return { ...snapshot, postfix: { ...Object.fromEntries(counts), ...Object(postfix) } };
    const texts = [...counts.map(([name, count]) => `${name}=${count}`), postfixText(snapshot)];
    return { ...snapshot, postfix: texts.filter(Boolean).join(", ") };
  }

  async #timed<Value>(index: unknown, call: (startClock: StartClock) => Value): Promise<Awaited<Value>> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const cancel = (): void => clearTimeout(timer);
    this.#cancels.add(cancel);
    try {
      return await new Promise<Value>((resolve, reject) => {
        const startClock: StartClock = (onTimeout) => {
          if (this.#isStopped) return;
          timer = setTimeout(() => {
            const error = new DOMException(`tqdm: item ${index} took more than ${this.#timeout} s`, "TimeoutError");
            reject(error);
            onTimeout(error);
          }, this.#timeout * 1000);
        };
        Promise.resolve(call(startClock)).then(resolve, reject);
      });
    } finally {
      cancel();
      this.#cancels.delete(cancel);
    }
  }

  #pause(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        this.#cancels.delete(end);
        resolve();
      };
      const timer = setTimeout(end, ms);
      this.#cancels.add(end);
    });
  }
}

/** All `length` results of a run that was aborted: those that had settled, and the rest as rejected. */
export function resultsAtAbort(settled: readonly unknown[], length: number, reason: unknown): unknown[] {
  return Array.from({ length }, (_, index) => settled[index] ?? { status: "rejected", reason });
}

/**
 * The error for an aborted run: the signal's own reason, which gets the `results`. If another run on the same signal has
 * put its results there, this run gets an error of the same name with that reason as its cause.
 */
export function withResults(reason: unknown, results: unknown): unknown {
  const { name, message } = Object(reason);
  const isTaken = Object.hasOwn(Object(reason), "results");
  const error = isTaken ? Object.assign(new Error(message, { cause: reason }), { name }) : reason;
  Reflect.defineProperty(Object(error), "results", { value: results, configurable: true, writable: true });
  return error;
}

function noClock(): void {}
