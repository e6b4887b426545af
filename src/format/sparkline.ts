const LEVELS = { unicode: "▁▂▃▄▅▆▇█", ascii: "_.:-=+*#" };
const WIDTH = 10;

/** One cell for each value, from 0 to the largest, padded so that the line doesn't shift as they arrive. */
export function sparkline(values: readonly number[], ascii: boolean): string {
  const levels = ascii ? LEVELS.ascii : LEVELS.unicode;
  const top = Math.max(...values, Number.MIN_VALUE);
  const cell = (value: number): string =>
    levels.charAt(Math.ceil((Math.max(0, value) / top) * (levels.length - 1) - 1e-9));
  return values.map(cell).join("").padStart(WIDTH);
}
