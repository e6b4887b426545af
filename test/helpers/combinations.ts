// Seeded runs with random options, inputs and outputs, compared with a model of the manual.
import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { describe, test } from "node:test";
import { countingOf, DELIMITERS, delimiterOf, follow, predict, RECORD } from "./copy-model.js";
import { folder, LINUX, shell } from "./shell.js";

const OLD = "old bytes\n".repeat(1000);
const PAST_WORKER_START = 4_500_000;
const PATTERNS = ["step \\d", "step (?<n>\\d+)", "step (?<n>\\d+) of (?<total>\\d+)"];
const IDS = "^(?<id>job\\d) step (?<n>\\d+) of (?<total>\\d+)";
const SINKS = { pipe: "| cat >out", file: ">out", append: ">>out", overwrite: "1<>out", meter: ">&2" };
const PLAIN = ["lines", "bytes", "update", "update_to"];
const MAIN = "on the main thread, since";

/** Each plan, with what leads to it. The runs take them in turn, and every other run is left wholly to chance. */
const PLANS = [
  ["splice in the worker", { countings: ["bytes"], sinks: ["pipe"], options: { zero_copy: true }, isLarge: true }],
  ["splice in the worker", { countings: ["bytes"], options: { null: true }, isLarge: true }],
  ["discarding in the worker", { countings: ["lines", "update", "update_to"], options: { null: true }, isLarge: true }],
  ["short writes in the worker", { sinks: ["pipe"], isLarge: true }],
  ["whole writes in the worker", { sinks: ["file", "append", "overwrite"], isLarge: true }],
  ["whole writes in the worker", { options: { output: "old" }, isLarge: true }],
  [`short writes ${MAIN} a worker pays only`, { sinks: ["pipe"] }],
  [`sparse writes ${MAIN} the output needs`, { sinks: ["file", "overwrite"], options: { sparse: true } }],
  [`whole writes ${MAIN} the output needs`, { sinks: ["file"], options: { sync: true } }],
  [`writes between frames ${MAIN} the data takes turns`, { sinks: ["meter"] }],
  [`${MAIN} the data takes turns`, { options: { tee: true } }],
  [`${MAIN} the rate is limited`, { options: { rate_limit: "1e12" } }],
  [`${MAIN} the data steers`, { countings: ["regex"] }],
];

export function describeCombinations({ seed, numRuns }) {
  describe("any combination of options does what the manual says", { ...LINUX, concurrency: 2 }, () => {
    for (let index = 0; index < numRuns; index++) {
      const [path, recipe] = index % 2 ? [] : PLANS[(index / 2) % PLANS.length];
      test(`seed ${seed + index}: ${path ?? "by chance"}`, () => check(randomCase(seed + index, recipe), path));
    }
  });
}

/** Enough runs to take every plan once. */
export const EVERY_PLAN = 2 * PLANS.length;

function generator(seed) {
  let state = Math.imul(seed, 2654435761) >>> 0 || 1;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const below = (n) => Math.floor(next() * n);
  return { below, chance: (share) => next() < share, pick: (values) => values[below(values.length)] };
}

function randomCase(seed, recipe) {
  const random = generator(seed);
  const counting = random.pick(recipe ? (recipe.countings ?? PLAIN) : [...PLAIN, "regex", "regex", "collect"]);
  const options = counting === "lines" ? {} : { [counting]: true };
  if (counting === "regex") options.regex = random.pick(recipe ? PATTERNS : [...PATTERNS, IDS]);
  const harmless = [
    ["delim", 0.35, Object.keys(DELIMITERS)],
    ["initial", 0.25, [0, 7, -5, 0.1, 1153433.6]],
    ["total", 0.25, [1, 50, 1e7, "@whole"]],
    ["buf_size", 0.25, [1, 10_001, "1M"]],
    ["remember", 0.1, ["job"]],
    ["wait", 0.2],
  ];
  const steering = [
    ["rate_limit", 0.12, ["1e12"]],
    ["output", 0.2, ["new", "old"]],
    ["bytes", counting === "regex" ? 0.2 : 0.04],
    ["update", counting === "regex" ? 0.3 : 0.04],
    ...["tee", "null", "sync", "sparse", "zero_copy", "stats"].map((name) => [name, 0.15]),
  ];
  for (const [name, share, values = [true]] of recipe ? harmless : [...harmless, ...steering])
    if (random.chance(share)) options[name] = random.pick(values);
  Object.assign(options, recipe?.options);

  const isLarge = recipe ? recipe.isLarge : random.chance(0.1);
  const data = randomData(random, options, isLarge);
  if (random.chance(0.35)) {
    const n = Math.max(1, Math.floor(follow(data, { ...options, initial: 0 }).n ?? 1));
    // A stop mustn't come before the worker does.
    const late = counting === "update_to" ? [1e6] : [n - 1, n, n + 1, n - random.below(n / 10)];
    options.stop_at = random.pick(recipe?.isLarge ? late : [0, 1, random.below(n), ...late]);
    if (recipe?.isLarge && counting === "update_to") delete options.initial;
  }
  const source = recipe?.isLarge ? "pipe" : random.pick(["pipe", "pipe", "file", "operands", "mixed"]);
  const cut = random.below(data.length + 1);
  const parts = ["operands", "mixed"].includes(source) ? [data.slice(0, cut), data.slice(cut)] : [data];
  if (source === "operands" && !("stop_at" in options) && data && random.chance(0.2)) parts.splice(1, 0, undefined);
  const sink = random.pick(recipe?.sinks ?? ["pipe", "pipe", "file", "append", "overwrite"]);
  return { options, parts, source, sink, isPiped: ["pipe", "mixed"].includes(source), awaitsWorker: recipe?.isLarge };
}

function randomData(random, options, isLarge) {
  const counting = countingOf(options);
  let delimiter = counting === "collect" ? "\n" : delimiterOf(options);
  if (delimiter === "\n" && counting !== "collect" && counting !== "lines")
    delimiter = random.pick(["\n", "\r\n", "\r"]);
  const randomLine = () => {
    if (counting.startsWith("update"))
      return random.chance(0.2) ? random.pick(["", "text", "-3", "2.5", "0.25", " 7 ", "007"]) : random.below(1000);
    if (counting === "regex" && random.chance(0.7))
      return `job${random.below(4)} step ${random.below(1000)} of ${1e9 + random.below(5)}`;
    if (counting === "collect" && random.chance(0.3))
      return `{"tqdm":1,"id":"bar${random.below(4)}","n":${random.below(1000)},"total":1000}`;
    if (["bytes", "lines"].includes(counting) && random.chance(0.03)) return "\0".repeat(random.below(20_000));
    return `${Array.from({ length: random.below(12) }, () => random.pick([..."aab-x;\r\0\xe2\x86"])).join("")}.`;
  };
  const padding = () => (isLarge && counting !== "collect" ? " ".repeat(random.below(200)) : "");
  const length = isLarge ? 2000 : random.pick([0, 1, 3, 10, 300]);
  let data = Array.from({ length }, () => `${randomLine()}${padding()}${delimiter}`).join("");
  if (isLarge) data = data.repeat(Math.ceil(6e6 / data.length));
  return counting === "collect" || random.chance(0.7) ? data : data.slice(0, -1 - random.below(3));
}

function scriptOf({ options, parts, source, sink, awaitsWorker }) {
  const flags = Object.entries(options).map(([name, value]) => (value === true ? `--${name}` : `--${name} '${value}'`));
  const operands = { operands: parts.map((_, index) => `in${index}`).join(" "), mixed: "in0 -" }[source];
  const paused = `{ head -c ${PAST_WORKER_START}; await_text 'worker is ready' err; cat; } <in0 |`;
  const before = { pipe: awaitsWorker ? paused : "cat in0 |", mixed: "cat in1 |" }[source] ?? "";
  const input = { file: "<in0", operands: "</dev/null" }[source] ?? "";
  const meter = `tqdm --display json ${flags.join(" ")} ${operands ? `-- ${operands}` : ""}`;
  return `${before} { ${meter}; echo $? >status; } ${input} 2>err ${SINKS[sink]}`;
}

async function check(run, path) {
  const { options, parts, sink } = run;
  const texts = { whole: parts.join(""), old: OLD, out: ["append", "overwrite"].includes(sink) ? OLD : "" };
  for (const [index, part] of parts.entries()) if (part !== undefined) texts[`in${index}`] = part;
  const cwd = folder(
    Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, Buffer.from(text, "latin1")])),
  );
  const script = scriptOf(run);
  await shell(script, { cwd, env: { TQDM_LOG: "debug", XDG_STATE_HOME: cwd } });
  const read = (name) => (existsSync(`${cwd}/${name}`) ? readFileSync(`${cwd}/${name}`, "latin1") : undefined);
  const [status, out, err, output] = ["status", "out", "err", options.output].map(read);
  rmSync(cwd, { recursive: true });
  const same = (what, got, wanted) =>
    assert.ok(got === wanted, `${what}: ${got?.length} bytes, not ${wanted?.length}, from ${script}`);

  const { data, meter, ...expected } = predict(run);
  assert.equal(Number(status), expected.status, script);
  if (path) assert.ok(err.includes(path), `not ${path}: ${script}\n${err.slice(-500)}`);
  const passed = options.null || options.output || sink === "meter" ? "" : (data ?? "");
  same("stdout", out, { append: OLD + passed, overwrite: passed + OLD.slice(passed.length) }[sink] ?? passed);
  if (options.output) same("--output", output, data ?? texts[options.output]);
  if (expected.status === 2) return;
  // A record or a message in the middle of a line of data comes with a newline of its own.
  const echoed = err.replace(RECORD, "").replace(/tqdm: [^\n]*\n|[-\d.]+\w* in [\d.]+ s; min [^\n]*\n/g, "");
  same("stderr", echoed.replaceAll("\n", ""), options.tee || sink === "meter" ? data.replaceAll("\n", "") : "");
  const records = [...err.matchAll(RECORD)].map(([text]) => JSON.parse(text));
  const last = records.findLast(({ sum }) => sum) ?? records.at(-1);
  const rounded = (bar) => bar && [bar.n, Math.max(0, bar.total ?? 0)].map((value) => Number(value.toFixed(4)));
  assert.deepEqual(rounded(last), rounded(meter), script);
  if (last && !last.sum) assert.equal(last.status, expected.status ? "failed" : "done", script);
}
