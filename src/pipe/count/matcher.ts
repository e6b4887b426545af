import { parseAmount, parseClockTime } from "../../text/amount.js";
import { quote } from "../../text/escape.js";
import { groupsOf, runWithin } from "../../text/pattern.js";
import type { Capture, CountEvents } from "./counter.js";

export interface PatternCounting {
  kind: "matches";
  delimiter: Uint8Array;
  adds: boolean;
  pattern: RegExp;
  /** What k, M and G in a captured size are powers of. */
  divisor: number;
}

export interface MatcherState extends Pick<PatternCounting, "adds" | "pattern" | "divisor"> {
  n: number;
  hasCount: boolean;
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
const NO_GROUPS: Groups = {};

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

/** Turns the lines that match a pattern into a count, and tells what else they say. */
export class Matcher {
  readonly #state: MatcherState;
  readonly #events: CountEvents;
  readonly #hasIds: boolean;
  readonly #countsEveryMatch: boolean;
  /** The line that was last previewed, and whether it matched. */
  #previewed = { line: "", isMatch: false };

  constructor(state: MatcherState, events: CountEvents) {
    const groups = groupsOf(state.pattern);
    this.#state = state;
    this.#events = events;
    this.#hasIds = groups.includes("id");
    this.#countsEveryMatch = !groups.includes("n") && !groups.includes("item");
  }

  /** Returns the highest count among the lines. `onMatch` gets the index of each that matches. */
  count(lines: readonly string[], onMatch?: (index: number) => void): number {
    const state = this.#state;
    const before = state.n;
    const last: Groups = { total: undefined, desc: undefined };
    const withIds: Groups[] = [];
    let highest = before;
    let matches = 0;
    let counts = 0;
    this.#match(lines, (groups, index) => {
      onMatch?.(index);
      matches++;
      if (this.#apply(groups)) counts++;
      if (state.n > highest) highest = state.n;
      if (this.#hasIds) withIds.push(groups);
      last.total = groups.total || last.total;
      last.desc = groups.desc ?? last.desc;
    });
    if (lines.length > 0) state.hasMatched ||= matches > 0;
    state.hasCount ||= counts > 0;
    const { onCapture } = this.#events;
    for (const groups of withIds) onCapture?.(this.#captureOf(groups, this.#countIn(groups)));
    // One bar needs only the last of each thing that the lines said.
    const count = counts === 0 ? {} : state.adds ? { step: state.n - before } : { n: state.n };
    if (matches > 0 && !this.#hasIds) onCapture?.(this.#captureOf(last, count));
    return highest;
  }

  /** For a line that may go on. It counts only if it sets the count, since doing that twice does no harm. */
  preview(line: string): boolean {
    if (line === this.#previewed.line) return this.#previewed.isMatch;
    let found: Groups | undefined;
    this.#match([line], (groups) => {
      found = groups;
    });
    this.#previewed = { line, isMatch: found !== undefined };
    if (found?.n && !this.#state.adds && !this.#hasIds) this.count([line]);
    return found !== undefined;
  }

  #match(lines: readonly string[], onMatch: (groups: Groups, index: number) => void): void {
    const state = this.#state;
    if (lines.length === 0 || state.isDropped) return;
    state.isDropped = !runWithin(RUNAWAY_MS, () => {
      for (let index = 0; index < lines.length; index++) {
        const match = state.pattern.exec(lines[index] as string);
        if (match) onMatch(match.groups ?? NO_GROUPS, index);
      }
    });
    if (state.isDropped)
      this.#events.warn?.(`--regex took over a second, so it is dropped as the data flows on; ${RUNAWAY_ADVICE}`);
  }

  /** Returns whether the match had a count. */
  #apply(groups: Groups): boolean {
    const { step, n } = this.#countIn(groups);
    if (step !== undefined) this.#state.n = withoutFloatNoise(this.#state.n + step);
    if (n !== undefined) this.#state.n = n;
    return step !== undefined || n !== undefined;
  }

  #countIn(groups: Groups): Pick<Capture, "step" | "n"> {
    const value = this.#numberIn(groups.n, "n");
    const isOne = this.#countsEveryMatch || groups.item !== undefined;
    if (value === undefined) return { step: isOne ? 1 : undefined, n: undefined };
    return this.#state.adds ? { step: value, n: undefined } : { step: undefined, n: value };
  }

  #captureOf({ id, desc, total }: Groups, count: Pick<Capture, "step" | "n">): Capture {
    return { id, desc, total: this.#numberIn(total, "total"), ...count };
  }

  #numberIn(captured: string | undefined, name: string): number | undefined {
    if (!captured) return undefined;
    const plain = plainInteger(captured);
    if (plain >= 0) return plain;
    const text = captured.trim().replace(/\s*%$/, "");
    const value = text.includes(":") ? parseClockTime(text) : parseAmount(text, this.#state.divisor);
    if (Number.isFinite(value)) return value;
    if (text && !this.#state.hasSkippedValue) {
      this.#state.hasSkippedValue = true;
      this.#events.warn?.(
        `--regex captured ${quote(text)} as ${name}, which is no number, size or time; such values are skipped`,
      );
    }
    return undefined;
  }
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
