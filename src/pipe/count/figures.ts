// Decides which of the figures in a program's output is its progress.
//
// A figure is believed once it has risen twice. If several are, the one that has been rising for longest stands for the
// whole job, and a newer one replaces it only after it has fallen silent.
import type { Shape } from "./shapes.js";

const RISES_TO_BELIEVE = 2;
const MOST_FIGURES = 100;
/** As shares of the total: a fall to below this is a restart, and one of less than this is parallel jobs out of order. */
const NEAR_START = 0.25;
const JITTER = 0.02;
/** A build revises its total as it goes. A total that differs by more than this share belongs to something else. */
const REVISION = 0.25;

/** All the reports of one thing so far. */
interface Figure {
  shape: Shape;
  /** The number of the line at which it last began. */
  begunAt: number;
  hasJustRisen: boolean;
  /** How often it has risen since it began, and since the followed figure was last seen. */
  rises: number;
  risesAlone: number;
  /** Each time that it behaves unlike progress, it needs more rises to be believed. */
  risesNeeded: number;
  /** It has gone on after a newer figure had taken over, so newer ones are its parts. */
  isOuter: boolean;
}

export class Figures {
  /** By key, with the one that was seen last at the end. */
  readonly #figures = new Map<string, Figure>();
  #followed: Figure | undefined;
  #line = 0;
  /** Goes up whenever another figure is followed, or the followed one begins again. */
  phase = 0;

  /** The latest report of the figure that is followed. */
  get followed(): Shape | undefined {
    return this.#followed?.shape;
  }

  /** Takes the shapes of one line. Returns whether any of them is believed. */
  observe(shapes: readonly Shape[]): boolean {
    this.#line++;
    // Of several reports of one thing on a line, the last counts.
    const figures = [...new Map(shapes.map((shape) => [shape.key, shape])).values()].map((shape) => this.#note(shape));
    const followed = this.#followed;
    const believed = figures.filter((figure) => figure === followed || figure.rises >= figure.risesNeeded);
    // A count with a total beats a percentage.
    const best = believed.find(({ shape }) => shape.unit !== "%") ?? believed[0];
    const hasFollowed = followed !== undefined && figures.includes(followed);
    if (best && best !== followed && (!followed || hasFollowed || this.#takesOver(best, followed))) {
      best.isOuter ||= followed !== undefined && best.begunAt < followed.begunAt && !hasFollowed;
      this.#follow(best);
    }
    if (figures.includes(this.#followed as Figure)) for (const figure of this.#figures.values()) figure.risesAlone = 0;
    return best !== undefined;
  }

  #takesOver(figure: Figure, followed: Figure): boolean {
    if (figure.begunAt < followed.begunAt) return figure.hasJustRisen;
    const isAwaited = followed.isOuter && followed.shape.n < followed.shape.total;
    return !isAwaited && figure.risesAlone >= RISES_TO_BELIEVE;
  }

  #follow(figure: Figure | undefined): void {
    this.#followed = figure;
    this.phase++;
  }

  #note(shape: Shape): Figure {
    const figures = this.#figures;
    const figure = figures.get(shape.key) ?? this.#revisedBy(shape) ?? this.#newFigure(shape);
    const last = figure.shape;
    const { n, total } = shape;
    figures.delete(last.key);
    figures.set(shape.key, figure);
    if (figures.size > MOST_FIGURES) figures.delete(figures.keys().next().value as string);

    const isRestart = n < last.n && (n <= NEAR_START * total || last.n === last.total);
    figure.hasJustRisen = n > last.n && n <= total;
    if (figure === this.#followed && n < last.n && last.n - n <= JITTER * total) return figure;
    figure.shape = shape;
    if (figure.hasJustRisen) {
      figure.rises++;
      figure.risesAlone++;
    } else if (n < last.n || n > total) this.#beginAgain(figure, isRestart);
    return figure;
  }

  /** A figure that falls without restarting, or passes its total, is believed no longer. */
  #beginAgain(figure: Figure, isRestart: boolean): void {
    Object.assign(figure, { begunAt: this.#line, rises: 0, risesAlone: 0 });
    if (!isRestart) figure.risesNeeded += RISES_TO_BELIEVE;
    if (figure === this.#followed) this.#follow(isRestart ? figure : undefined);
  }

  /** The followed figure, if this is its next report with a revised total. */
  #revisedBy({ label, unit, n, total }: Shape): Figure | undefined {
    const last = this.followed;
    const isNext = last && label === last.label && unit === last.unit && n > last.n;
    return isNext && Math.abs(total - last.total) <= REVISION * last.total ? this.#followed : undefined;
  }

  #newFigure(shape: Shape): Figure {
    const counts = { rises: 0, risesAlone: 0, risesNeeded: RISES_TO_BELIEVE };
    return { shape, begunAt: this.#line, hasJustRisen: false, isOuter: false, ...counts };
  }
}
