import assert from "node:assert/strict";
import { test } from "node:test";
import { folder, ROOT, shell } from "../helpers/shell.js";

const SOURCE = `
import { Queue, type Job } from "bullmq";
import { all, asCompleted, enumerate, map, repeat, StateBar, threadMap, Tqdm, tqdm, track, wrap, zip } from "tqdm-node";
import type { AsCompletedOptions, GroupOptions, MapOptions, PoolOptions, PoolRun, StateBarOptions, StreamOptions, Timings, TqdmOptions, TrackOptions, WriteOptions } from "tqdm-node";
import { jobProgress, watchQueue } from "tqdm-node/bullmq";
import type { WatchOptions } from "tqdm-node/bullmq";
import { slack } from "tqdm-node/slack";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(value: Actual, ...proof: Same<Actual, Expected> extends true ? [] : [never]) => void;
declare const lines: AsyncIterable<string>;
declare const job: Job;
interface Metrics { loss: number }
declare const metrics: Metrics;
type AcceptsUndefined<Options> = { [Key in keyof Required<Options>]: undefined } extends Options ? true : false;
type Bags = TqdmOptions | PoolOptions | MapOptions | AsCompletedOptions | GroupOptions | StateBarOptions | StreamOptions | TrackOptions | WriteOptions | WatchOptions;
type Each<Union> = Union extends unknown ? AcceptsUndefined<Union> : never;
export const allAcceptUndefined: Same<Each<Bags>, true> = true;

export async function main() {
  const run: PoolRun<number> = threadMap("task.js", [1]);
  const promise: Promise<number[]> = run;
  is<Timings>()(repeat(() => {}, 2));
  new Tqdm({ postfix: metrics, fields: metrics, parent: new Tqdm() }).setPostfix(metrics);
  for (const n of tqdm([1, 2])) is<number>()(n);
  for await (const line of tqdm(lines)) is<string>()(line);
  for (const pair of tqdm(enumerate(zip([1] as number[], "ab" as string)))) is<[number, [number, string]]>()(pair);
  is<{ a: number; b: string }>()(await all({ a: Promise.resolve(1), b: "x" as string }));
  is<[number, string]>()(await all([Promise.resolve(1), Promise.resolve("x")]));
  for await (const value of asCompleted([Promise.resolve(1)])) is<number>()(value);
  is<string[]>()(await map(new Set([1]), async (n) => n.toFixed()));
  is<number>()(track(() => Date.now()));
  is<number>()((await repeat(async () => {}, 2)).min);
  is<string>()(wrap((n: number) => n.toFixed())(1));
  is<number[]>()(await threadMap<number>("task.js", [1]));
  is<PromiseSettledResult<number>[]>()(await threadMap<number>("task.js", [1], { settle: true, tasksPerWorker: 2 }));
  is<PromiseSettledResult<string>[]>()(await map([1], async (n) => n.toFixed(), { settle: true }));
  is<Map<string, number>>()(await all(new Map([["a" as string, Promise.resolve(1)]])));
  new Tqdm({ parent: new Tqdm(), weight: 1 }).desc = "stage";
  using bar = new Tqdm({ file: process.stderr, display: ["auto", slack(), jobProgress(job)] });
  await watchQueue(new Queue("q"));
  // @ts-expect-error
  new StateBar().add("lost");
  // @ts-expect-error
  bar.tick();
}`;

test("the types keep what they are given, from both module systems", async () => {
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noEmit: true,
    skipLibCheck: true,
    module: "node20",
    lib: ["esnext"],
    typeRoots: [`${ROOT}/node_modules/@types`],
    types: ["node"],
  };
  const cwd = folder({ "a.mts": SOURCE, "b.cts": SOURCE, "tsconfig.json": JSON.stringify({ compilerOptions }) });
  const { status, out } = await shell(`ln -s ${ROOT}/node_modules .; node_modules/.bin/tsc`, { cwd });
  assert.deepEqual([out, status], ["", 0]);
});
