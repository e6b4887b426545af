// --detect: follows the figure that behaves like progress. Until there is one, it counts lines.
import type { CountEvents } from "./counter.js";
import type { LineMatcher, MatcherState } from "./matcher.js";
import { type Headers, headersAfter, MAY_HOLD_SHAPE, type Shape, shapesIn } from "./shapes.js";

const RISES_TO_BELIEVE = 2;
const MOST_FIGURES = 100;
/** Of a read with more lines than this, only the last few figures matter: the others are out of date before any frame. */
const MOST_LINES = 100;
const LAST_FEW = 20;

export class Detector implements LineMatcher {
  readonly mayMatchMessages = true;
  readonly #state: MatcherState;
  readonly #events: CountEvents;
  /** By key, with the one that was seen last at the end. */
  readonly #figures = new Map<string, { n: number; rises: number }>();
  #headers: Headers = {};
  #followed: Shape | undefined;

  constructor(state: MatcherState, events: CountEvents) {
    this.#state = state;
    this.#events = events;
  }

  count(lines: readonly string[], onMatch?: (index: number) => void): number {
    const state = this.#state;
    const before = this.#followed;
    let isNewPhase = false;
    for (const index of worthReading(lines)) {
      const last = this.#followed;
      const shape = this.#read(lines[index] as string);
      if (!shape) continue;
      isNewPhase ||= shape.key !== last?.key || shape.n < last.n;
      onMatch?.(index);
    }
    const followed = this.#followed;
    if (!followed) state.n += lines.length;
    else if (followed !== before) {
      Object.assign(state, { n: followed.n, hasCount: true, hasMatched: true });
      this.#events.onCapture?.({ n: followed.n, total: followed.total, unit: followed.unit ?? "it", isNewPhase });
    }
    return state.n;
  }

  matches(line: string): boolean {
    return shapesIn(line, this.#headers).some(({ key }) => key === this.#followed?.key);
  }

  /** Reading a figure twice does no harm, and the line itself counts only once it has ended. */
  preview(line: string): void {
    const { n } = this.#state;
    this.count([line]);
    if (!this.#followed) this.#state.n = n;
  }

  end(): void {
    if (!this.#state.hasMatched)
      this.#events.warn?.("--detect found no progress report; the program may need a flag such as --progress");
  }

  /** The count of lines stands in until a report is believed, on this stream or on the command's other one. */
  get hasCount(): boolean {
    return this.#state.hasCount || !this.#state.hasMatched;
  }

  /** Returns the line's believed figure, if it has one. A count with a total beats a percentage. */
  #read(line: string): Shape | undefined {
    this.#headers = headersAfter(line, this.#headers);
    // Of several reports of one thing on a line, the last counts.
    const shapes = new Map(shapesIn(line, this.#headers).map((shape) => [shape.key, shape]));
    const believed = [...shapes.values()].filter(
      (shape) => this.#note(shape) >= RISES_TO_BELIEVE || shape.key === this.#followed?.key,
    );
    const best = believed.find(({ unit }) => unit !== "%") ?? believed[0];
    if (!best) return undefined;
    // A figure on other lines takes over only by rising while this one is silent.
    for (const key of this.#figures.keys()) if (!shapes.has(key)) this.#figures.delete(key);
    this.#followed = best;
    return best;
  }

  /** Returns how often the figure has risen since it last fell. */
  #note({ key, n }: Shape): number {
    const figures = this.#figures;
    const last = figures.get(key);
    const rises = !last || n < last.n ? 0 : last.rises + (n > last.n ? 1 : 0);
    figures.delete(key);
    figures.set(key, { n, rises });
    if (figures.size > MOST_FIGURES) figures.delete(figures.keys().next().value as string);
    return rises;
  }
}

function worthReading(lines: readonly string[]): number[] {
  if (lines.length <= MOST_LINES) return [...lines.keys()];
  const indexes: number[] = [];
  for (let index = lines.length - 1; index >= 0 && indexes.length < LAST_FEW; index--)
    if (MAY_HOLD_SHAPE.test(lines[index] as string)) indexes.push(index);
  return indexes.reverse();
}
