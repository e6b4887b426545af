import { History, type Point } from "../history.js";
import { forecast, type Today } from "./forecast.js";
import { type Mark, type Run, secondsOf, usualCount, usualSeconds } from "./run.js";
import { Store } from "./store.js";

/** Past this multiple of the earlier count, the guess was plainly wrong. */
const OUTGROWN = 1.15;

/** What is remembered under one name, and the run under way, which is added to it. */
export class EarlierRuns {
  readonly #store: Store;
  readonly #runs: readonly Run[];
  readonly #count: number;
  #history = new History();

  constructor(...settings: ConstructorParameters<typeof Store>) {
    this.#store = new Store(...settings);
    this.#runs = this.#store.read();
    this.#count = usualCount(this.#runs);
  }

  /** How long a run usually takes. */
  get seconds(): number | undefined {
    const lengths = this.#runs.map(secondsOf);
    const [shorter = 0, longer = 0] = lengths.toSorted((a, b) => a - b);
    // Between two runs this far apart, the short one did nothing, as a build does when all is up to date.
    return (lengths.length === 2 && longer > 4 * shorter ? longer : usualSeconds(lengths)) || undefined;
  }

  /** What stands in for a missing total at this count. */
  guess(n: number): number | undefined {
    return this.#count > 0 && n <= this.#count * OUTGROWN ? this.#count : undefined;
  }

  begin(initial: number): void {
    this.#history = new History(initial);
  }

  /** `done` is the count, `initial` included. */
  observe({ time, done }: Point): void {
    const last = this.#history.points.at(-1);
    if (!last || (time > last.time && done !== last.done)) this.#history.add(time, done);
  }

  remaining(today: Today, own: number | null): number | null {
    const seconds = forecast(this.#runs, today, own);
    return seconds !== null && seconds >= 0 && seconds < Infinity ? seconds : own;
  }

  /** Remembers the run, which has ended here. */
  save(end: Point): void {
    const points = [...this.#history.points.filter(({ done }) => done <= end.done), end];
    const run = points.map(({ time, done }): Mark => [Number(time.toFixed(3)), done]);
    if (run.length > 1) this.#store.add(run);
  }
}
