import { meterFields } from "../../format/fields.js";
import { checkOptions } from "../../options/check.js";
import type { TqdmOptions } from "../../options/library-options.js";
import { checkValue, NOT_NEGATIVE, type Rule } from "../../options/rules.js";
import type { Segment } from "../../progress/snapshot.js";
import { ENGINE } from "../../runtime/bar.js";
import { quote } from "../../text/escape.js";
import { textWidth } from "../../text/width.js";
import { type Extension, Tqdm } from "./tqdm.js";

export interface State {
  /** false for a state that items only pass through. Default: true. */
  outcome?: boolean | undefined;
  colour?: string | undefined;
  /** One character to draw it with. Default: the bar's own for the first state, then a different one for each. */
  glyph?: string | undefined;
}

export interface StateBarOptions<Name extends string = string> extends TqdmOptions {
  /** Default: passed, failed, skipped and running. */
  states?: Record<Name, State> | undefined;
}

type CountedState = Segment & { outcome: boolean };

const TEST_STATES = {
  passed: { colour: "green" },
  failed: { colour: "red", glyph: "x" },
  skipped: { colour: "yellow", glyph: "-" },
  running: { colour: "cyan", glyph: ">", outcome: false },
} satisfies Record<string, State>;
const SPARE_GLYPHS = "x-=+o*~:";
const GLYPH: Rule = ["one narrow character", (value) => typeof value === "string" && textWidth(value) === 1];

/** One bar in segments, one for each state that its items are in. Only outcomes count as done. */
export class StateBar<Name extends string = keyof typeof TEST_STATES> extends Tqdm {
  readonly #states: Map<string, CountedState>;

  constructor({ states, ...options }: StateBarOptions<Name> = {}) {
    const counted = countedStates(states ?? TEST_STATES);
    super(options, withSegments(counted, Boolean(options.barFormat)));
    this.#states = counted;
  }

  /** How many items are in each state. */
  get counts(): Record<Name, number> {
    return Object.fromEntries([...this.#states].map(([name, { count }]) => [name, count])) as Record<Name, number>;
  }

  /** New items enter a state. */
  add(state: Name, count = 1): void {
    checkValue("count", count, NOT_NEGATIVE);
    this.update(this.#shift(state, count));
    this[ENGINE].changed();
  }

  /** Items leave one state for another. */
  move(from: Name, to: Name, count = 1): void {
    checkValue("count", count, NOT_NEGATIVE);
    const held = this.#state(from).count;
    if (count > held)
      throw new RangeError(`tqdm: can't move ${count} out of ${from}, which holds ${held}; add them first`);
    this.update(this.#shift(to, count) + this.#shift(from, -count));
    this[ENGINE].changed();
  }

  /** For counts that are kept elsewhere. States that are left out stay as they are. */
  set(counts: Partial<Record<Name, number>>): void {
    for (const [name, count] of Object.entries(counts)) {
      checkValue(`the count of ${name}`, count, NOT_NEGATIVE);
      this.#state(name).count = count as number;
    }
    this.updateTo([...this.#states.values()].reduce((sum, { count, outcome }) => sum + (outcome ? count : 0), 0));
    this[ENGINE].changed();
  }

  override reset(total?: number | null): void {
    for (const state of this.#states.values()) state.count = 0;
    super.reset(total);
  }

  /** Returns the change in what is done. */
  #shift(name: string, count: number): number {
    const state = this.#state(name);
    state.count += count;
    return state.outcome ? count : 0;
  }

  #state(name: string): CountedState {
    const state = this.#states.get(name);
    if (!state)
      throw new TypeError(`tqdm: there is no state ${quote(String(name))}; use ${[...this.#states.keys()].join(", ")}`);
    return state;
  }
}

function countedStates(states: Record<string, State>): Map<string, CountedState> {
  const entries = Object.entries(states).map(([name, { colour, glyph, outcome = true }], index) => {
    checkOptions({ colour });
    checkValue(`the glyph of ${name}`, glyph ?? "x", GLYPH);
    const spare = index === 0 ? undefined : SPARE_GLYPHS[(index - 1) % SPARE_GLYPHS.length];
    return [name, { name, count: 0, colour, glyph: glyph ?? spare, outcome }] as const;
  });
  return new Map<string, CountedState>(entries);
}

/** Outcomes come first in the bar. In a format, a state's count gives way to any other field of its name. */
function withSegments(states: Map<string, CountedState>, hasFormat: boolean): Extension {
  const inOrder = [...states.values()].sort((a, b) => +b.outcome - +a.outcome);
  const builtIn = ["bar", ...Object.keys(meterFields({ n: 0 }))];
  const inFormat = hasFormat ? inOrder.filter(({ name }) => !builtIn.includes(name)) : [];
  return {
    fieldNames: inFormat.map(({ name }) => name),
    decorate(plain) {
      const snapshot = { ...plain, segments: inOrder.map(({ outcome: _, ...segment }) => segment) };
      const counts = Object.fromEntries(inFormat.map(({ name, count }) => [name, count]));
      return hasFormat ? { ...snapshot, fields: { ...counts, ...plain.fields } } : snapshot;
    },
  };
}
