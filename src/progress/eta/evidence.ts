// How well a model explains a run. These loops are most of a fit's work, so they make no arrays.

/** Paces within 1% are alike: no model wins by fitting closer than that. */
const NOISE_FLOOR = 0.01 ** 2;

interface Spread {
  count: number;
  variance: number;
  /** How far each error follows the one before, from 0 to 1. */
  correlation: number;
}

export function evidenceOf(values: readonly number[], cut = 0): number {
  return likelihood(spreadOf(values, cut));
}

/**
 * The log likelihood of a model's errors, less the part that their autocorrelation explains. In real jobs a slow stretch
 * tends to follow a slow one, and without that correction each such wave would look like a trend.
 */
export function likelihood({ count, variance, correlation }: Spread): number {
  return (-count / 2) * Math.log(variance * (1 - correlation ** 2) + NOISE_FLOOR);
}

/** The values before `cut` and those from there on are each taken around their own mean. */
export function spreadOf(values: readonly number[], cut = 0): Spread {
  return spreadAround(values, cut, mean(values, 0, cut), mean(values, cut, values.length));
}

export function spreadAround(values: readonly number[], cut: number, before: number, after: number): Spread {
  let squares = 0;
  let products = 0;
  let previous = 0;
  for (let index = 0; index < values.length; index++) {
    const error = (values[index] as number) - (index < cut ? before : after);
    squares += error * error;
    products += error * previous;
    previous = error;
  }
  return {
    count: values.length,
    variance: squares / values.length,
    correlation: Math.max(0, products / (squares || 1)),
  };
}

function mean(values: readonly number[], from: number, to: number): number {
  let sum = 0;
  for (let index = from; index < to; index++) sum += values[index] as number;
  return sum / (to - from);
}
