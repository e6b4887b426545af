import { CALLBACK, checkValue } from "../../options/rules.js";
import { processState } from "../../runtime/process-state.js";
import { shareTerminal } from "../../runtime/terminal-sharing.js";
import { atExit } from "../../system/at-exit.js";
import { isThenable, type PromiseWithChild, withExtras } from "./thenables.js";

/** Takes all bars off the screen while `fn` runs, or until its promise settles. Returns its result, or a promise of it. */
export function suspend<Result, Child>(fn: () => PromiseWithChild<Result, Child>): PromiseWithChild<Result, Child>;
export function suspend<Result>(fn: () => PromiseLike<Result>): Promise<Result>;
export function suspend<Result>(fn: () => Result): Result;
export function suspend(fn: () => unknown): unknown {
  checkValue("fn", fn, CALLBACK);
  const resume = suspendAll();
  let result: unknown;
  try {
    result = fn();
  } catch (error) {
    resume();
    throw error;
  }
  // A new promise, so that a rejection that the caller ignores is still reported.
  if (isThenable(result)) return withExtras(Promise.resolve(result).finally(resume), result);
  resume();
  return result;
}

function suspendAll(): () => void {
  // As a member of the terminal, this thread can suspend the bars of the others too.
  const sharing = shareTerminal({ create: false, capture: false });
  const bars = [...processState.ticker.bars];
  const outputs = new Set([processState.stderr.bar, ...bars.map(({ view }) => view.builtIn.output)]);
  const endings = [...bars, ...outputs].map((each) => each?.suspend());
  const resume = (): void => {
    cancelHook();
    for (const end of endings.splice(0)) end?.();
    sharing?.stop();
  };
  // Last lines wait for the end of a suspension, and must not be lost if the program exits inside it.
  const cancelHook = atExit("resume", resume);
  return resume;
}
