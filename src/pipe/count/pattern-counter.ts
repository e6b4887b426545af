import { parseAmount, parseClockTime } from "../../text/amount.js";
import { quote } from "../../text/escape.js";
import { hasGroup, runWithin } from "../../text/pattern.js";
import type { CountEvents, Counter } from "./counter.js";
import { CR, type LineReaderState, lineReaderState, readLastLine, readLines, readLinesAtCr } from "./line-reader.js";

export interface PatternCounting {
  kind: "matches";
  delimiter: Uint8Array;
  adds: boolean;
  pattern: RegExp;
  /** What k, M and G in a captured size are powers of. */
  divisor: number;
}

export interface PatternCounterState extends PatternCounting, LineReaderState {
  n: number;
  /** undefined until there has been a line. */
  hasMatched: boolean | undefined;
  hasSkippedValue: boolean;
  /** The pattern took too long, and is tried no more. */
  isDropped: boolean;
}

type Groups = Partial<Record<string, string>>;

/** The time allowed for one read's lines. A usual pattern needs a hundredth of it. */
const RUNAWAY_MS = 1000;
export const RUNAWAY_ADVICE = "avoid nested repeats such as (a+)+";

export function patternState(counting: PatternCounting, initial: number): PatternCounterState {
  const isCrlf = Buffer.from("\r\n").equals(counting.delimiter);
  const lines = lineReaderState(isCrlf ? Buffer.from("\n") : counting.delimiter);
  return { ...counting, ...lines, n: initial, hasMatched: undefined, hasSkippedValue: false, isDropped: false };
}

/** Tries a pattern on each line. CR ends a line too. */
export function patternCounter(state: PatternCounterState, { warn, onCapture }: CountEvents): Counter {
  const read = state.delimiter.includes(CR) ? readLines : readLinesAtCr;
  const hasCount = hasGroup(state.pattern, "n");
  let texts: string[] = [];

  const take = (line: Buffer, isTooLong: boolean): void => {
    if (!isTooLong) texts.push(line.toString().replace(/^\ufeff/, ""));
  };
  const numberIn = (groups: Groups, name: string): number | undefined => {
    const text = groups[name]?.trim().replace(/\s*%$/, "");
    if (!text) return undefined;
    const value = text.includes(":") ? parseClockTime(text) : parseAmount(text, state.divisor);
    if (Number.isFinite(value)) return value;
    if (!state.hasSkippedValue)
      warn?.(`--regex captured ${quote(text)} as ${name}, which is no number, size or time; such values are skipped`);
    state.hasSkippedValue = true;
    return undefined;
  };
  const countTaken = (): number => {
    let highest = state.n;
    if (texts.length === 0) return highest;
    const matches: Groups[] = [];
    state.isDropped = !runWithin(RUNAWAY_MS, () => {
      for (const text of texts) {
        const match = state.pattern.exec(text);
        if (match) matches.push(match.groups ?? {});
      }
    });
    texts = [];
    state.hasMatched ||= matches.length > 0;
    for (const groups of matches) {
      const value = hasCount ? numberIn(groups, "n") : 1;
      if (value !== undefined) state.n = state.adds ? withoutFloatNoise(state.n + value) : value;
      highest = Math.max(highest, state.n);
      const { id, desc } = groups;
      onCapture?.({ id, desc, total: numberIn(groups, "total"), [state.adds ? "step" : "n"]: value });
    }
    if (state.isDropped) warn?.(`--regex took over a second, so it is dropped as the data flows on; ${RUNAWAY_ADVICE}`);
    return highest;
  };

  return {
    feed(chunk) {
      if (!state.isDropped) read(state, chunk, take);
      return countTaken();
    },
    end() {
      if (!state.isDropped) readLastLine(state, take);
      countTaken();
      if (state.hasMatched === false && !state.isDropped)
        warn?.("--regex matched nothing; it takes JavaScript's syntax, such as \\d for a digit");
    },
    read: () => ({ n: state.n }),
  };
}

function withoutFloatNoise(sum: number): number {
  return Number.isInteger(sum) || Math.abs(sum) >= 1e14 ? sum : Number(sum.toPrecision(15));
}
