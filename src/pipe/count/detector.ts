// --detect: follows the figure that behaves like progress. Until there is one, it counts lines.
import type { CountEvents } from "./counter.js";
import { Figures } from "./figures.js";
import type { LineMatcher, MatcherState } from "./matcher.js";
import { type Headers, headersAfter, MAY_HOLD_SHAPE, shapesIn } from "./shapes.js";

/** Of a read with more lines than this, only the last few figures matter: the others are out of date before any frame. */
const MOST_LINES = 100;
const LAST_FEW = 20;

export class Detector implements LineMatcher {
  readonly mayMatchMessages = true;
  readonly #state: MatcherState;
  readonly #events: CountEvents;
  readonly #figures = new Figures();
  #headers: Headers = {};
  #lines: number;

  constructor(state: MatcherState, events: CountEvents) {
    this.#state = state;
    this.#events = events;
    this.#lines = state.n;
  }

  count(lines: readonly string[], onMatch?: (index: number) => void): number {
    this.#lines += lines.length;
    return this.#read(lines, onMatch);
  }

  matches(line: string): boolean {
    return shapesIn(line, this.#headers).some(({ key }) => key === this.#figures.followed?.key);
  }

  /** Reading a figure twice does no harm, and the line itself counts only once it has ended. */
  preview(line: string): void {
    this.#read([line]);
  }

  end(): void {
    if (!this.#state.hasMatched)
      this.#events.warn?.("--detect found no progress report; the program may need a flag such as --progress");
  }

  /** The count of lines stands in until a report is believed, on this stream or on the command's other one. */
  get hasCount(): boolean {
    return this.#state.hasCount || !this.#state.hasMatched;
  }

  #read(lines: readonly string[], onMatch?: (index: number) => void): number {
    const figures = this.#figures;
    const before = { shape: figures.followed, phase: figures.phase };
    for (const index of worthReading(lines)) {
      const line = lines[index] as string;
      this.#headers = headersAfter(line, this.#headers);
      if (figures.observe(shapesIn(line, this.#headers))) onMatch?.(index);
    }
    const shape = figures.followed;
    const n = shape?.n ?? this.#lines;
    this.#state.n = n;
    if (shape !== before.shape) {
      this.#state.hasCount = this.#state.hasMatched = shape !== undefined;
      const isNewPhase = figures.phase !== before.phase;
      this.#events.onCapture?.({ n, total: shape?.total ?? null, unit: shape?.unit ?? "it", isNewPhase });
    }
    return n;
  }
}

function worthReading(lines: readonly string[]): number[] {
  if (lines.length <= MOST_LINES) return [...lines.keys()];
  const indexes: number[] = [];
  for (let index = lines.length - 1; index >= 0 && indexes.length < LAST_FEW; index--)
    if (MAY_HOLD_SHAPE.test(lines[index] as string)) indexes.push(index);
  return indexes.reverse();
}
