import { CALLBACK, checkValue } from "../../options/rules.js";
import { processState } from "../../runtime/process-state.js";
import { shareTerminal } from "../../runtime/terminal-sharing.js";
import { atExit } from "../../system/at-exit.js";
import { isThenable } from "./calls.js";

/** Takes all bars off the screen while `fn` runs, or until its promise settles. Returns what `fn` returns. */
export function suspend<Result>(fn: () => Result): Result {
  checkValue("fn", fn, CALLBACK);
  const resume = suspendAll();
  let result: Result;
  try {
    result = fn();
  } catch (error) {
    resume();
    throw error;
  }
  // A new promise, so that a rejection that the caller ignores is still reported. Some have extras, such as `child`.
  if (result instanceof Promise) return Object.assign(result.finally(resume), { ...result }) as Result;
  if (isThenable(result)) return Promise.resolve(result).finally(resume) as Result;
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
