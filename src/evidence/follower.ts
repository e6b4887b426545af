// Finds where in one earlier run today's is, however fast or busy the machine is today.
//
// For each counter, the earlier run had today's value during some span of time. A counter that was flat gives a wide
// span, and so says little. The last position, moved on at the pace so far, is one more vote. The position is the median
// of that vote and the ends of all the spans, and it never goes back.
import { COLUMNS, CPU, type Mark, TIME, valueAt } from "../history/trace.js";

/** Two values are alike within this share of the final value, plus this share of today's. */
const TOLERANCE = { ofFinal: 0.004, ofToday: 0.02 };
/** CPU time for the same work varies with the machine's load, so it only bounds the vote of the clock. */
const CPU_TOLERANCE = { seconds: 0.04, share: 0.03 };
const LEAST_CPU_SECONDS = 0.3;
/** A counter is left out if more than this share of it came in the run's first moments. It only measures the start. */
const START = { share: 0.7, shareOfTime: 0.08 };
/** A counter this far past its final value shows that today's job is a larger one. */
const OUTGROWN = 1.12;
/** So does staying at the end for this long. */
const OVERTIME = { seconds: 1.5, share: 0.15 };
/** The earlier pace counts as much as this share of a run's worth of today's. */
const PRIOR_SHARE = 0.01;

type Span = readonly [from: number, to: number];

export class Follower {
  /** The earlier run's length, and the time in it that today's has reached. */
  readonly length: number;
  position = 0;
  /** For how many seconds the position hasn't moved. */
  heldSeconds = 0;
  isOutgrown = false;
  readonly #marks: readonly Mark[];
  readonly #final: Mark;
  readonly #columns: number[];
  /** Where the counters last overruled the clock. */
  #anchor = { time: 0, cpu: 0, position: 0 };
  #time = 0;
  #distances = 0;

  /** The marks start at time 0. A column in `unknown` is one that only one of the two runs has. */
  constructor(marks: readonly Mark[], unknown: readonly number[]) {
    this.#marks = marks;
    this.#final = marks.at(-1) as Mark;
    this.length = this.#final[TIME];
    const isTelling = (column: number): boolean =>
      valueAt(marks, column, START.shareOfTime * this.length) < START.share * (this.#final[column] ?? 0);
    this.#columns = COLUMNS.filter((column) => column !== CPU && !unknown.includes(column) && isTelling(column));
  }

  /** Today's seconds for each of the earlier run's, up to the last move. */
  get pace(): number {
    return this.#paceAt(this.#time - this.heldSeconds, this.position);
  }

  /** How far the counters have disagreed on the position, as a share of the way so far. */
  get misfit(): number {
    return this.#time > 0 ? this.#distances / this.#time : 0;
  }

  /** The mean time between the earlier run's marks. A shorter pause of that run's can't be seen in them. */
  get resolution(): number {
    return this.length / this.#marks.length;
  }

  observe(today: Mark): void {
    const time = today[TIME];
    const seconds = time - this.#time;
    const isPast = (column: number, factor: number): boolean =>
      (today[column] ?? 0) > factor * (this.#final[column] ?? 0);
    const spans = this.#columns.map((column) => {
      const value = today[column] ?? 0;
      return this.#spanOf(column, value, TOLERANCE.ofFinal * (this.#final[column] ?? 0) + TOLERANCE.ofToday * value);
    });
    const predicted = this.#predict(today);
    const votes = [predicted, ...spans.flat()].sort((a, b) => a - b);
    const position = Math.max(this.position, votes[spans.length] ?? 0);
    if (votes[spans.length] !== predicted) this.#anchor = { time, cpu: today[CPU], position };

    const distance = spans.reduce((sum, [from, to]) => sum + Math.max(0, from - position, position - to), 0);
    this.#distances += (seconds * distance) / Math.max(1, spans.length) / Math.max(position, time, 1);
    this.heldSeconds = position > this.position ? 0 : this.heldSeconds + seconds;
    this.position = position;
    this.#time = time;
    const outgrown = this.#columns.filter((column) => isPast(column, OUTGROWN)).length;
    const isOvertime = position >= this.length && this.heldSeconds > Math.max(OVERTIME.seconds, OVERTIME.share * time);
    this.isOutgrown ||= isOvertime || (outgrown > 0 && 2 * outgrown >= this.#columns.length);
  }

  /** The clock's vote. Where the earlier run was computing, it goes only as far as today's CPU time has got. */
  #predict(today: Mark): number {
    const { time, cpu, position } = this.#anchor;
    const byClock = Math.min(this.length, position + (today[TIME] - time) / this.#paceAt(time, position));
    if (this.#final[CPU] < LEAST_CPU_SECONDS) return byClock;
    const earlierCpu = valueAt(this.#marks, CPU, position);
    const cpuSince = ((today[CPU] - cpu) * (earlierCpu + LEAST_CPU_SECONDS)) / (cpu + LEAST_CPU_SECONDS);
    const [from, to] = this.#spanOf(CPU, earlierCpu + cpuSince, CPU_TOLERANCE.seconds + CPU_TOLERANCE.share * cpuSince);
    return Math.min(to, Math.max(from, byClock));
  }

  #paceAt(time: number, position: number): number {
    const prior = PRIOR_SHARE * this.length;
    return (time + prior) / (position + prior);
  }

  /** A value beyond the final one counts as the final one. */
  #spanOf(column: number, value: number, tolerance: number): Span {
    const least = Math.min(value - tolerance, this.#final[column] ?? 0);
    return [
      this.#timeOf(column, least, (reached) => reached >= least),
      this.#timeOf(column, value + tolerance, (reached) => reached > value + tolerance),
    ];
  }

  /** When the column passed the value, on the way to the first mark that `isPast` it. */
  #timeOf(column: number, value: number, isPast: (reached: number) => boolean): number {
    const index = this.#marks.findIndex((mark) => isPast(mark[column] ?? 0));
    const [before, after] = [this.#marks[index - 1], this.#marks[index]];
    if (!before || !after) return index === 0 ? 0 : this.length;
    const share = (value - (before[column] ?? 0)) / ((after[column] ?? 0) - (before[column] ?? 0));
    return before[TIME] + share * (after[TIME] - before[TIME]);
  }
}
