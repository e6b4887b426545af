// Replays what bench/record-commands.ts has recorded of real commands.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Estimate } from "../../src/evidence/estimate.js";

const NO_FIGURE = 25;

export const RECORDED = readFileSync(join(__dirname, "../data/commands.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

/** Returns the figure at each moment, and the run's own trace. */
export function replay({ seconds, rows }, traces = []) {
  const estimate = new Estimate();
  estimate.recall(traces);
  const figures = rows.map(
    ([time, , cpuSeconds, bytesRead, bytesWritten, reads, writes, faults, idleSeconds, ...input]) => {
      estimate.observe({ time, usage: { cpuSeconds, bytesRead, bytesWritten, reads, writes, faults }, idleSeconds });
      const [n, size, finished, isOpenEnded] = input;
      estimate.input.observe(time, { n, size, finished, isOpenEnded: Boolean(isOpenEnded) });
      return { time, ...estimate.figure };
    },
  );
  return { figures, trace: estimate.trace(seconds, 0) };
}

/** The mean distance in points from the share of the time, at 19 moments. No figure costs 25. */
export function errorOf(run, traces) {
  const { figures } = replay(run, traces);
  const errors = Array.from({ length: 19 }, (_, step) => {
    const share = (step + 1) / 20;
    const { fraction } = figures.findLast(({ time }) => time <= share * run.seconds) ?? {};
    return fraction === undefined ? NO_FIGURE : 100 * Math.abs(fraction - share);
  });
  return errors.reduce((sum, error) => sum + error) / errors.length;
}
