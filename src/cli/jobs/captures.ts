import type { Settings } from "../../options/table.js";
import type { Counter } from "../../pipe/count/counter.js";
import { type Groups, matcher } from "../../pipe/count/matcher.js";
import { Count } from "../../progress/count.js";
import { parseAmount, parseClockTime } from "../../text/amount.js";
import { quote } from "../../text/escape.js";
import { delimiterOf } from "../arguments/settings.js";
import type { StderrUi } from "../process/stderr-ui.js";

/** What the matches of --regex have said about one bar. */
export interface Captured {
  count: Count;
  total?: number;
  desc?: string;
}

export function groupNames(pattern: RegExp): string[] {
  return Object.keys(new RegExp(`|${pattern.source}`, pattern.flags).exec("")?.groups ?? {});
}

/** Applies each match of --regex to the state that `stateFor` picks, and tells `onChange`. */
export function captureCounter<State extends Captured>(
  { pattern, settings, ui }: { pattern: RegExp; settings: Settings; ui: StderrUi },
  target: { stateFor(groups: Groups): State | undefined; onChange(state: State): void; n(): number },
): Counter {
  const hasCount = groupNames(pattern).includes("n");
  let hasWarned = false;
  const numberIn = (groups: Groups, name: string): number | undefined => {
    const text = groups[name]?.trim().replace(/\s*%$/, "");
    if (!text) return undefined;
    const value = text.includes(":") ? parseClockTime(text) : parseAmount(text, settings.unitDivisor ?? 1000);
    if (Number.isFinite(value)) return value;
    if (!hasWarned)
      ui.log(
        "WARNING",
        `--regex captured ${quote(text)} as ${name}, which is no number, size or time; such values are skipped`,
      );
    hasWarned = true;
    return undefined;
  };
  return matcher(pattern, delimiterOf(settings), {
    onMatch(groups) {
      const state = target.stateFor(groups);
      if (!state) return;
      const n = hasCount ? numberIn(groups, "n") : 1;
      if (n !== undefined) state.count[settings.update || !hasCount ? "add" : "set"](n);
      state.total = numberIn(groups, "total") ?? state.total;
      state.desc = groups.desc ?? state.desc;
      target.onChange(state);
    },
    onNoMatch: () =>
      ui.log("WARNING", "--regex matched nothing; it takes JavaScript's syntax, such as \\d for a digit"),
    onRunaway: () =>
      ui.log(
        "WARNING",
        "--regex took over a second, so it is dropped while the data flows on; avoid nested repeats such as (a+)+",
      ),
    read: () => ({ n: target.n() }),
  });
}

export function capturedFrom(initial: number | null | undefined): Captured {
  const count = new Count();
  count.set(initial ?? 0);
  return { count };
}
