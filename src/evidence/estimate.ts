// Gathers the evidence on one run of a command. Nothing here touches the system.
import { markOf, type Sizes, type Trace, TraceRecorder } from "../history/trace.js";
import type { Usage } from "../run/usage.js";
import { EarlierTraces } from "./earlier-runs.js";
import { byExpectedTime } from "./expected.js";
import { type Evidence, fuse } from "./fuse.js";
import { type InnerBar, InnerBars } from "./inner-bars.js";
import { InputRead } from "./input-read.js";

export interface Observation {
  time: number;
  usage: Usage;
  idleSeconds: number;
  /** What tqdm has counted of the command's output, if it counts that. */
  count?: { n: number; total: number | null; unit: string } | undefined;
  innerBars?: readonly InnerBar[];
}

export class Estimate {
  readonly input = new InputRead();
  /** The latest figure. */
  figure: Evidence | undefined;
  readonly #expected: number | undefined;
  readonly #inner = new InnerBars();
  readonly #recorder = new TraceRecorder();
  /** The job's size by each source, and when that source last gave one. */
  readonly #sizes: Sizes = {};
  readonly #sizedUntil: Sizes = {};
  #earlier: EarlierTraces | undefined;
  #unit: string | undefined;
  #observedAt = 0;
  #shown: Evidence | undefined;

  constructor(expected?: number) {
    this.#expected = expected;
  }

  /** Oldest first. They may come at any time. */
  recall(traces: readonly Trace[]): void {
    this.#earlier = new EarlierTraces(traces);
  }

  observe({ time, usage, idleSeconds, count, innerBars = [] }: Observation): void {
    const latest = this.#recorder.add(markOf(time, usage, count?.n ?? 0));
    const inner = this.#inner.observe(time, innerBars);
    const read = this.input.progress;
    this.#observedAt = time;
    this.#unit = count?.unit;
    this.#noteSize("total", count?.total, time);
    this.#noteSize("innerBar", this.#inner.firstTotal, time);
    this.#noteSize("input", read?.finished === 0 && !read.isOpenEnded ? read.size : undefined, time);
    const today = { marks: this.#recorder.marks, latest, sizes: this.#sizes, unit: this.#unit, idleSeconds };
    this.figure = fuse(
      [this.#earlier?.observe(today), inner, this.input.evidence(idleSeconds), byExpectedTime(this.#expected, time)],
      this.figure,
    );
  }

  /** The latest figure, moved on to this time. A large tree is observed only every few seconds. */
  figureAt(time: number): Evidence | undefined {
    const { figure } = this;
    let moved = figure;
    if (figure?.remaining) {
      const seconds = Math.min(Math.max(0, time - this.#observedAt), figure.remaining);
      const fraction = figure.fraction + ((1 - figure.fraction) * seconds) / figure.remaining;
      moved = { ...figure, fraction, remaining: figure.remaining - seconds };
    }
    this.#shown = fuse([moved], this.#shown);
    return this.#shown;
  }

  /** The run, which has ended. A size that held for less than half of it is one step's, and says little of the whole. */
  trace(time: number, count: number): Trace {
    const sizes = Object.entries(this.#sizes).filter(
      ([kind]) => (this.#sizedUntil[kind as keyof Sizes] ?? 0) >= time / 2,
    );
    return { unit: this.#unit, sizes: Object.fromEntries(sizes), marks: this.#recorder.finish(time, count) };
  }

  #noteSize(kind: keyof Sizes, size: number | null | undefined, time: number): void {
    if (!size) return;
    this.#sizes[kind] = size;
    this.#sizedUntil[kind] = time;
  }
}
