import type { TqdmOptions } from "../../options/library-options.js";
import { AT_LEAST_ONE, FLAG, numberRule, type Rule, TEXT } from "../../options/rules.js";
import { FAILURE_RULES, type FailureOptions } from "../helpers/failures.js";

export interface PoolOptions extends TqdmOptions, FailureOptions {
  /** The export to call. Default: "default". */
  name?: string | undefined;
  /** How many workers. Default: one for each core. */
  concurrency?: number | undefined;
  /** How many items a worker is sent at once. Default: 1, and always 1 under `settle`, `timeout` or `retries`. */
  chunkSize?: number | undefined;
  /** false gives results as they are completed. */
  ordered?: boolean | undefined;
  /** Handed to every task, and sent to each worker once. */
  shared?: unknown;
  /** Show each task's own bar beneath the overall one. */
  workerBars?: boolean | undefined;
  /** Write a CSV file with a row for each task. */
  timings?: string | undefined;
  /** Run the tasks one by one on this thread, for debugging. */
  inline?: boolean | undefined;
  /** Replace a worker after this many tasks. */
  tasksPerWorker?: number | undefined;
}

export const POOL_RULES: Record<Exclude<keyof PoolOptions, keyof TqdmOptions>, Rule> = {
  name: TEXT,
  concurrency: numberRule("a whole number from 1 to 1,024", (n) => Number.isInteger(n) && n >= 1 && n <= 1024),
  chunkSize: AT_LEAST_ONE,
  ordered: FLAG,
  shared: ["anything", () => true],
  workerBars: FLAG,
  timings: TEXT,
  inline: FLAG,
  ...FAILURE_RULES,
  tasksPerWorker: AT_LEAST_ONE,
};
