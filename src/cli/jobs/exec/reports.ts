import type { CountEvents } from "../../../pipe/count/counter.js";
import { LONGEST_LINE } from "../../../pipe/count/line-reader.js";
import { matcherState, type PatternCounting } from "../../../pipe/count/matcher.js";
import { matcherOver } from "../../../pipe/count/pattern-counter.js";
import { endingsOf, reportReaderState, textOf } from "../../../pipe/count/report-reader.js";
import type { MessageFilter } from "./messages.js";

/** Takes the lines that match a pattern out of a command's messages, and counts them. Text is latin1 here. */
export function reportFilter(
  counting: PatternCounting,
  events: CountEvents & { onLines(hasMatched: boolean): void },
  isOnTerminal: boolean,
): MessageFilter {
  const reader = reportReaderState(counting.pattern, Buffer.from("\n"));
  const endings = endingsOf(reader);
  const matcher = matcherOver(matcherState(counting, 0), events);
  let unfinished = "";
  /** The start of the line that is under way, if that has been printed. Its rest must then be too. */
  let printed = "";
  /** What ends a report goes with it, up to the first newline. */
  let isAfterReport = false;
  /** The last message has no newline yet, as when a report was printed before it was believed. */
  let isMidLine = false;

  /** `parts` are lines and their endings, in turn. */
  const withoutReports = (parts: string[]): string => {
    const lines = parts.filter((_, at) => at % 2 === 0);
    const whole = lines.map((line, index) => (index === 0 ? printed + line : line));
    const candidates = [...whole.keys()].filter((index) => whole[index] && whole[index].length <= LONGEST_LINE);
    const reports = new Set<number | undefined>();
    const texts = candidates.map((index) => textOf(reader, whole[index] ?? ""));
    matcher.count(texts, (at) => reports.add(candidates[at]));
    if (texts.length > 0) events.onLines(reports.size > 0);
    let kept = "";
    for (const [index, line] of lines.entries()) {
      const ending = parts[2 * index + 1] ?? "";
      const isCrLf = ending === "\r" && parts[2 * index + 2] === "" && parts[2 * index + 3] === "\n";
      const isRedrawn = ending !== "" && ending !== "\n" && !isCrLf;
      // A line that may be a message is left out only if the program would erase it anyway.
      const isReport = reports.has(index) && (!matcher.mayMatchMessages || isRedrawn);
      const isMessage = printed !== "" || (line ? !isReport : !isAfterReport);
      if (isMessage) kept += line + ending;
      // In a log, the meter's lines wait for the end of a line, and the command's reports no longer give one.
      else if (isMidLine && !isOnTerminal) kept += "\n";
      if (line || ending) isMidLine = isMessage && ending !== "\n";
      isAfterReport = ending !== "\n" && (line ? !isMessage : isAfterReport);
      printed = "";
    }
    return kept;
  };
  const takeUnfinished = (): string => {
    const text = unfinished;
    unfinished = "";
    return text;
  };
  const printUnfinished = (): string => {
    if (printed.length <= LONGEST_LINE) printed += unfinished;
    return takeUnfinished();
  };
  const bytes = (text: string): Buffer => Buffer.from(text, "latin1");

  return {
    push(chunk) {
      const parts = (unfinished + chunk.toString("latin1")).split(endings);
      unfinished = parts.pop() ?? "";
      const kept = withoutReports(parts);
      return bytes(printed || unfinished.length > LONGEST_LINE ? kept + printUnfinished() : kept);
    },
    pause() {
      const isReport = unfinished !== "" && matcher.matches(textOf(reader, unfinished));
      // A pattern's report ends here, since an error may follow it on its line.
      if (isReport && !matcher.mayMatchMessages) return bytes(withoutReports([takeUnfinished(), ""]));
      matcher.preview(textOf(reader, printed + unfinished));
      // What comes next shows whether a detected report is erased. Any other text may be a question, and can't wait.
      return bytes(isReport ? "" : printUnfinished());
    },
    end: () => bytes(withoutReports([takeUnfinished(), ""])),
  };
}
