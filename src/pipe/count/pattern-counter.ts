import type { CountEvents, Counter } from "./counter.js";
import { Detector } from "./detector.js";
import { type LineMatcher, Matcher, type MatcherState, matcherState, type PatternCounting } from "./matcher.js";
import { type ReportReaderState, readReports, reportReaderState, unfinishedReport } from "./report-reader.js";

export interface PatternCounterState extends MatcherState, ReportReaderState {
  kind: "matches";
}

/** The lines of more than this would outlive V8's young generation, and cost much more to collect. */
const BATCH = 256 * 1024;

export function patternState(counting: PatternCounting, initial: number): PatternCounterState {
  const { pattern, delimiter } = counting;
  return { kind: "matches", ...matcherState(counting, initial), ...reportReaderState(pattern, delimiter) };
}

export function matcherOver(state: MatcherState, events: CountEvents): LineMatcher {
  return state.pattern ? new Matcher(state.pattern, state, events) : new Detector(state, events);
}

/** Tries a pattern on each line. Whatever programs erase their last report with ends a line too. */
export function patternCounter(state: PatternCounterState, events: CountEvents): Counter {
  const matcher = matcherOver(state, events);
  return {
    feed(chunk) {
      let highest = state.n;
      for (let start = 0; start < chunk.length && !state.isDropped; start += BATCH)
        highest = Math.max(highest, matcher.count(readReports(state, chunk.subarray(start, start + BATCH))));
      return highest;
    },
    pause() {
      const line = unfinishedReport(state);
      // A buffered writer may pause in the middle of a number. One that redraws its report writes it whole.
      const mayBeCut = state.hasMatched !== undefined && !state.isAfterCr && /[\d.,:]$/.test(line ?? "");
      if (line !== undefined && !mayBeCut) matcher.preview(line);
    },
    end() {
      const line = unfinishedReport(state);
      state.unfinished = "";
      state.isTriedAhead = false;
      if (line !== undefined) matcher.count([line]);
      matcher.end();
    },
    read: () => ({ n: state.n, isUnset: !matcher.hasCount }),
  };
}
