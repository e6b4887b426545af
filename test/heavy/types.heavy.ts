import assert from "node:assert/strict";
import { test } from "node:test";
import { folder, ROOT, shell } from "../helpers/shell.js";

const SOURCE = `
import { Queue, type Job } from "bullmq";
import { all, asCompleted, enumerate, map, processMap, repeat, StateBar, suspend, threadMap, Tqdm, tqdm, track, wrap, zip } from "tqdm-node";
import type { AsCompletedOptions, GroupOptions, MapOptions, PoolOptions, PoolRun, StateBarOptions, StreamOptions, Timings, TqdmOptions, TrackOptions, WriteOptions } from "tqdm-node";
import { jobProgress, watchQueue } from "tqdm-node/bullmq";
import type { WatchOptions } from "tqdm-node/bullmq";
import { exec } from "node:child_process";
import { promisify } from "node:util";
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
}

type Task = typeof import("./task.cjs");
declare const subprocess: Promise<number> & { kill(): void };
declare const anything: any;

export async function settling(released: MapOptions, releasedPool: PoolOptions) {
  const options = { settle: true };
  type Either = number | PromiseSettledResult<number>;
  is<Either[]>()(await map([1], (n) => n, options));
  is<{ a: Either }>()(await map({ a: 1 }, (n) => n, options));
  is<Either[]>()(await threadMap<number>("task.js", [1], options));
  for await (const value of asCompleted([Promise.resolve(1)], options)) is<Either>()(value);
  for await (const value of asCompleted([Promise.resolve(1)], { settle: true })) is<PromiseSettledResult<number>>()(value);
  is<number[]>()(await map([1], (n, _, { signal }) => (signal.aborted ? 0 : n), { settle: false, retries: 1 }));
  is<number[]>()(await map([1], (n) => n, released));
  is<number[]>()(await processMap<number>("task.js", [1], releasedPool));
  // @ts-expect-error
  const numbers: number[] = await threadMap("task.js", [1], options);
}

export function thenables<Result>(work: () => Result) {
  is<Promise<number>>()(track(() => subprocess));
  is<Promise<number>>()(suspend(() => subprocess));
  suspend(() => promisify(exec)("true")).child.kill();
  track(() => promisify(exec)("true")).child.kill();
  is<Result>()(track(work));
  is<Result>()(suspend(work));
  is<any>()(track(() => anything));
  is<Promise<Timings>>()(repeat(() => {}, 2, { setup: async () => {} }));
}

export async function pools<Result>() {
  is<string[]>()(await threadMap<typeof import("./module.mjs", { with: { "resolution-mode": "import" } })>("task.js", [1]));
  is<number[]>()(await processMap<Task["length"]>("task.js", ["a"], { name: "length" }));
  is<PromiseSettledResult<number>[]>()(await threadMap<Task["length"]>("task.js", lines, { settle: true }));
  is<unknown[]>()(await threadMap<{ default: Task["length"] }>("task.js", lines, { name: "other" }));
  // @ts-expect-error
  threadMap<typeof import("./module.mjs", { with: { "resolution-mode": "import" } })>("task.js", ["a"]);
  is<unknown[]>()(await threadMap(anything, anything));
  is<PoolRun<Result>>()(threadMap<Result>("task.js", [1]));
}`;

const TASKS = {
  "module.mts":
    'import type { Task } from "tqdm-node"; export default async (n: number, _: Task<string>) => n.toFixed();',
  "task.cts": "export const length = (text: string) => text.length;",
};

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
  const cwd = folder({
    ...TASKS,
    "a.mts": SOURCE,
    "b.cts": SOURCE,
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  const { status, out } = await shell(`ln -s ${ROOT}/node_modules .; node_modules/.bin/tsc`, { cwd });
  assert.deepEqual([out, status], ["", 0]);
});
