import type { CountEvents, Counter } from "./counter.js";
import { Matcher, type MatcherState, matcherState, type PatternCounting } from "./matcher.js";
import { type ReportReaderState, readReports, reportReaderState, unfinishedReport } from "./report-reader.js";

export interface PatternCounterState extends MatcherState, ReportReaderState {
  kind: "matches";
}

export function patternState(counting: PatternCounting, initial: number): PatternCounterState {
  const { pattern, delimiter } = counting;
  return { kind: "matches", ...matcherState(counting, initial), ...reportReaderState(pattern, delimiter) };
}

/** Tries a pattern on each line. Whatever programs erase their last report with ends a line too. */
export function patternCounter(state: PatternCounterState, events: CountEvents): Counter {
  const matcher = new Matcher(state, events);
  return {
    feed: (chunk) => (state.isDropped ? state.n : matcher.count(readReports(state, chunk))),
    pause() {
      const line = unfinishedReport(state);
      // A buffered writer may pause in the middle of a number. One that redraws its report writes it whole.
      const mayBeCut = state.hasMatched !== undefined && !state.isAfterCr && /[\d.,:]$/.test(line ?? "");
      if (line !== undefined && !mayBeCut) matcher.preview(line);
    },
    end() {
      const line = unfinishedReport(state);
      state.unfinished = "";
      if (line !== undefined) matcher.count([line]);
      if (state.hasMatched === false && !state.isDropped)
        events.warn?.("--regex matched nothing; it takes JavaScript's syntax, such as \\d for a digit");
    },
    read: () => ({ n: state.n, isUnset: !state.hasCount }),
  };
}
