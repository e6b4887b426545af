import type { CountEvents } from "../../../pipe/count/counter.js";
import { LONGEST_LINE } from "../../../pipe/count/line-reader.js";
import { Matcher, matcherState, type PatternCounting } from "../../../pipe/count/matcher.js";
import { endingsOf, reportReaderState, textOf } from "../../../pipe/count/report-reader.js";
import type { MessageFilter } from "./messages.js";

/** Takes the lines that match a pattern out of a command's messages, and counts them. Text is latin1 here. */
export function reportFilter(
  counting: PatternCounting,
  events: CountEvents & { onLines(hasMatched: boolean): void },
): MessageFilter {
  const reader = reportReaderState(counting.pattern, Buffer.from("\n"));
  const endings = endingsOf(reader);
  const matcher = new Matcher(matcherState(counting, 0), events);
  let unfinished = "";
  /** The start of the line that is under way has been printed, so its rest must be too. */
  let isHalfPrinted = false;
  /** The LF of a report's CRLF goes with it. */
  let isAfterReport = false;

  /** `parts` are lines and their endings, in turn. */
  const withoutReports = (parts: string[]): string => {
    const lines = parts.filter((_, at) => at % 2 === 0);
    const candidates = [...lines.keys()].filter((index) => lines[index] && !(index === 0 && isHalfPrinted));
    const reports = new Set<number | undefined>();
    const texts = candidates.map((index) => textOf(reader, lines[index] ?? ""));
    matcher.count(texts, (at) => reports.add(candidates[at]));
    if (texts.length > 0) events.onLines(reports.size > 0);
    let kept = "";
    for (const [index, line] of lines.entries()) {
      const ending = parts[2 * index + 1] ?? "";
      const isMessage = line ? !reports.has(index) : isHalfPrinted || (ending === "\n" && !isAfterReport);
      if (isMessage) kept += line + ending;
      isAfterReport = ending !== "\n" && (line ? !isMessage : isAfterReport);
      isHalfPrinted = false;
    }
    return kept;
  };
  const releaseUnfinished = (): string => {
    const text = unfinished;
    unfinished = "";
    isHalfPrinted ||= text !== "";
    return text;
  };
  const bytes = (text: string): Buffer => Buffer.from(text, "latin1");

  return {
    push(chunk) {
      const parts = (unfinished + chunk.toString("latin1")).split(endings);
      unfinished = parts.pop() ?? "";
      const kept = withoutReports(parts);
      return bytes(isHalfPrinted || unfinished.length > LONGEST_LINE ? kept + releaseUnfinished() : kept);
    },
    // What doesn't match by now may be a question.
    pause: () => bytes(unfinished && !matcher.preview(textOf(reader, unfinished)) ? releaseUnfinished() : ""),
    end: () => bytes(withoutReports([unfinished, ""])),
  };
}
