import { processState } from "../../../api/bar/process-state.js";
import { guarded } from "../../../api/bar/view.js";
import type { Settings } from "../../../options/table.js";
import type { Counter } from "../../../pipe/count/counter.js";
import { type Groups, matcher } from "../../../pipe/count/matcher.js";
import { Count } from "../../../progress/count.js";
import { parseAmount, parseClockTime } from "../../../text/amount.js";
import { quote } from "../../../text/escape.js";
import { delimiterOf } from "../../arguments/settings.js";
import type { StderrUi } from "../../process/stderr-ui.js";

/** What one match of --regex says. It gives a step to add or the count itself, never both. */
interface Capture {
  id?: string;
  step?: number;
  n?: number;
  total?: number;
  desc?: string;
}

export function groupNames(pattern: RegExp): string[] {
  return Object.keys(new RegExp(`|${pattern.source}`, pattern.flags).exec("")?.groups ?? {});
}

/** A counter that follows the matches of --regex, and hands each to `onCapture`. */
export function patternCounter(
  pattern: RegExp,
  settings: Settings,
  ui: Pick<StderrUi, "log">,
  onCapture: (capture: Capture) => void,
): Counter {
  const count = new Count();
  count.set(settings.initial ?? 0);
  const hasCount = groupNames(pattern).includes("n");
  const adds = settings.update || !hasCount;
  const numberIn = (groups: Groups, name: string): number | undefined => {
    const text = groups[name]?.trim().replace(/\s*%$/, "");
    if (!text) return undefined;
    const value = text.includes(":") ? parseClockTime(text) : parseAmount(text, settings.unitDivisor ?? 1000);
    if (Number.isFinite(value)) return value;
    const message = `--regex captured ${quote(text)} as ${name}, which is no number, size or time; such values are skipped`;
    return void processState.warnOnce(message, "--regex");
  };
  return matcher(pattern, delimiterOf(settings), {
    onMatch(groups) {
      const value = hasCount ? numberIn(groups, "n") : 1;
      if (value !== undefined) count[adds ? "add" : "set"](value);
      const capture = {
        id: groups.id,
        desc: groups.desc,
        total: numberIn(groups, "total"),
        [adds ? "step" : "n"]: value,
      };
      guarded("the meter", () => onCapture(capture));
    },
    onNoMatch: () =>
      ui.log("WARNING", "--regex matched nothing; it takes JavaScript's syntax, such as \\d for a digit"),
    onRunaway: () =>
      ui.log(
        "WARNING",
        "--regex took over a second, so it is dropped while the data flows on; avoid nested repeats such as (a+)+",
      ),
    read: () => ({ n: count.value }),
  });
}
