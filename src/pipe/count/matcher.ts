import { parseAmount, parseClockTime } from "../../text/amount.js";
import { quote } from "../../text/escape.js";
import { numbered, runWithin } from "../../text/pattern.js";
import type { Capture, CountEvents } from "./counter.js";

export interface PatternCounting {
  kind: "matches";
  delimiter: Uint8Array;
  adds: boolean;
  /** undefined under --detect, whose shapes are built in. */
  pattern: RegExp | undefined;
  /** What k, M and G in a captured size are powers of. */
  divisor: number;
}

export interface MatcherState extends Pick<PatternCounting, "adds" | "pattern" | "divisor"> {
  n: number;
  hasCount: boolean;
  /** Every count has to be seen, since one of them may reach a stop. */
  needsHighest?: boolean;
  /** The look-ahead for a stop has tried the pattern on every whole line already, within the time limit. */
  isTriedAhead?: boolean;
  /** undefined until there has been a line. */
  hasMatched: boolean | undefined;
  hasSkippedValue: boolean;
  /** The pattern took too long, and is tried no more. */
  isDropped: boolean;
}

type Match = RegExpExecArray;
type Group = "n" | "item" | "total" | "desc" | "id";

/** The time allowed for one read's lines. A usual pattern needs a hundredth of it. */
const RUNAWAY_MS = 1000;
export const RUNAWAY_ADVICE = "avoid nested repeats such as (a+)+";

export function matcherState({ adds, pattern, divisor }: PatternCounting, n: number): MatcherState {
  return {
    adds,
    pattern,
    divisor,
    n,
    hasCount: false,
    hasMatched: undefined,
    hasSkippedValue: false,
    isDropped: false,
  };
}

/** Turns the lines that are reports into a count, and tells what else they say. */
export interface LineMatcher {
  /** Returns the highest count that it saw. `onMatch` gets the index of each line that is a report. */
  count(lines: readonly string[], onMatch?: (index: number) => void): number;
  /** Whether the line is a report. It is not counted. */
  matches(line: string): boolean;
  /** Reads a line that has not ended yet, and that `count` will be given again. */
  preview(line: string): void;
  /** Warns if the whole input had no report. */
  end(): void;
  /** Whether the count in the state is one to show. */
  readonly hasCount: boolean;
  /** Whether a report may also be a message for the user, such as an error that holds a figure. */
  readonly mayMatchMessages: boolean;
}

/** Its reports are the lines that match the user's pattern. */
export class Matcher implements LineMatcher {
  readonly mayMatchMessages = false;
  readonly #state: MatcherState;
  readonly #events: CountEvents;
  readonly #pattern: RegExp;
  /** Where each group is in a match. Newer Nodes allow one name in several alternatives. */
  readonly #numbers: Record<Group, number[]>;
  readonly #hasIds: boolean;
  readonly #countsEveryMatch: boolean;
  /** Otherwise each match replaces what the one before said. */
  readonly #needsEveryMatch: boolean;
  #previewed = "";

  constructor(given: RegExp, state: MatcherState, events: CountEvents) {
    const { pattern, numbers } = numbered(given);
    const of = (name: string): number[] => numbers.get(name) ?? [];
    this.#pattern = new RegExp(pattern, `${pattern.flags}g`);
    this.#numbers = { n: of("n"), item: of("item"), total: of("total"), desc: of("desc"), id: of("id") };
    this.#state = state;
    this.#events = events;
    this.#hasIds = numbers.has("id");
    this.#needsEveryMatch = state.adds || numbers.has("id") || numbers.has("item");
    this.#countsEveryMatch = !numbers.has("n") && !numbers.has("item");
  }

  count(lines: readonly string[], onMatch?: (index: number) => void): number {
    const state = this.#state;
    const { onCapture } = this.#events;
    const before = state.n;
    const matches: Match[] = [];
    let highest = before;
    let hasCount = false;
    const read = (): void => {
      const needsAll = this.#needsEveryMatch || state.needsHighest || onMatch;
      const chosen = needsAll ? lines : this.#lastOfEachGroup(lines);
      for (let index = 0; index < chosen.length; index++) {
        const line = chosen[index] as string;
        let match = this.#firstMatch(line);
        if (match) onMatch?.(index);
        for (; match; match = this.#nextMatch(line)) {
          if (onCapture || matches.length === 0) matches.push(match);
          if (this.#apply(match)) hasCount = true;
          if (state.n > highest) highest = state.n;
        }
      }
    };
    // The time limit starts a thread, which costs more than the matches of one read.
    if (state.isTriedAhead && !state.isDropped) read();
    else this.#guarded(lines, read);
    if (lines.length > 0) state.hasMatched ||= matches.length > 0;
    state.hasCount ||= hasCount;
    const count = !hasCount ? {} : state.adds ? { step: state.n - before } : { n: state.n };
    if (this.#hasIds) for (const match of matches) onCapture?.(this.#captureOf([match], this.#countIn(match)));
    else if (matches.length > 0) onCapture?.(this.#captureOf(matches, count));
    return highest;
  }

  matches(line: string): boolean {
    let isMatch = false;
    this.#guarded([line], () => {
      isMatch = this.#firstMatch(line) !== null;
    });
    return isMatch;
  }

  /** The line counts only where that sets the count, since doing so twice does no harm. */
  preview(line: string): void {
    if (line === this.#previewed || this.#needsEveryMatch) return;
    this.#previewed = line;
    if (this.matches(line)) this.count([line]);
  }

  end(): void {
    if (this.#state.hasMatched === false && !this.#state.isDropped)
      this.#events.warn?.("--regex matched nothing; it takes JavaScript's syntax, such as \\d for a digit");
  }

  get hasCount(): boolean {
    return this.#state.hasCount;
  }

  #firstMatch(line: string): Match | null {
    this.#pattern.lastIndex = 0;
    return this.#pattern.exec(line);
  }

  /** Some programs put no line end between their reports. A pattern that counts or adds takes one match from a line. */
  #nextMatch(line: string): Match | null {
    const match = this.#needsEveryMatch ? null : this.#pattern.exec(line);
    return match?.[0] ? match : null;
  }

  #guarded(lines: readonly string[], action: () => void): void {
    const state = this.#state;
    if (lines.length === 0 || state.isDropped) return;
    state.isDropped = !runWithin(RUNAWAY_MS, action);
    if (state.isDropped)
      this.#events.warn?.(`--regex took over a second, so it is dropped as the data flows on; ${RUNAWAY_ADVICE}`);
  }

  /** The lines that have the last word. A search from the end can stop early. */
  #lastOfEachGroup(lines: readonly string[]): string[] {
    let missing = (["n", "total", "desc"] as const).filter((group) => this.#numbers[group].length > 0);
    const chosen: string[] = [];
    for (let index = lines.length - 1; index >= 0 && missing.length > 0; index--) {
      const line = lines[index] as string;
      const match = this.#firstMatch(line);
      if (!match) continue;
      const rest = missing.filter((group) => this.#valueOf(match, group) === undefined);
      if (rest.length < missing.length || chosen.length === 0) chosen.unshift(line);
      missing = rest;
    }
    return chosen;
  }

  /** Returns whether the match had a count. */
  #apply(match: Match): boolean {
    const { step, n } = this.#countIn(match);
    if (step !== undefined) this.#state.n = withoutFloatNoise(this.#state.n + step);
    if (n !== undefined) this.#state.n = n;
    return step !== undefined || n !== undefined;
  }

  #countIn(match: Match): Pick<Capture, "step" | "n"> {
    const value = this.#numberIn(captured(match, this.#numbers.n), "n");
    if (value !== undefined) return this.#state.adds ? { step: value, n: undefined } : { step: undefined, n: value };
    const isOne = this.#countsEveryMatch || captured(match, this.#numbers.item) !== undefined;
    return { step: isOne ? 1 : undefined, n: undefined };
  }

  /** Has the last of each thing that the matches say. */
  #captureOf(matches: readonly Match[], count: Pick<Capture, "step" | "n">): Capture {
    const last = (group: Group): string | undefined => {
      if (this.#numbers[group].length === 0) return undefined;
      const match = matches.findLast((each) => this.#valueOf(each, group) !== undefined);
      return match && captured(match, this.#numbers[group]);
    };
    return { id: last("id"), desc: last("desc"), total: this.#numberIn(last("total"), "total"), ...count };
  }

  #valueOf(match: Match, group: Group): string | number | undefined {
    const text = captured(match, this.#numbers[group]);
    return group === "n" || group === "total" ? this.#numberIn(text, group) : text;
  }

  #numberIn(value: string | undefined, name: string): number | undefined {
    if (!value) return undefined;
    const plain = plainInteger(value);
    if (plain >= 0) return plain;
    const text = value.trim().replace(/\s*%$/, "");
    const number = text.includes(":") ? parseClockTime(text) : parseAmount(text, this.#state.divisor);
    if (Number.isFinite(number)) return number;
    if (text && !this.#state.hasSkippedValue) {
      this.#state.hasSkippedValue = true;
      this.#events.warn?.(
        `--regex captured ${quote(text)} as ${name}, which is no number, size or time; such values are skipped`,
      );
    }
    return undefined;
  }
}

function captured(match: Match, numbers: readonly number[]): string | undefined {
  for (let at = 0; at < numbers.length; at++) {
    const text = match[numbers[at] as number];
    if (text !== undefined) return text;
  }
  return undefined;
}

/** The usual case, read quickly. -1 for anything else. */
function plainInteger(text: string): number {
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9 || at === 15) return -1;
    value = value * 10 + digit;
  }
  return value;
}

function withoutFloatNoise(sum: number): number {
  return Number.isInteger(sum) || Math.abs(sum) >= 1e14 ? sum : Number(sum.toPrecision(15));
}
