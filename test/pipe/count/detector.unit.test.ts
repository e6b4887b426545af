import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { counterOver, counterState } from "../../../src/pipe/count/counters.js";
import { matcherOver } from "../../../src/pipe/count/pattern-counter.js";
import { shapesIn } from "../../../src/pipe/count/shapes.js";
import { chunked, cuts, holds } from "../../helpers/property.js";

const DETECT = { kind: "matches", delimiter: Buffer.from("\n"), adds: false, pattern: undefined, divisor: 1024 };

/** All that is believed of this output. */
function detected(output, sizes = [1]) {
  const captures = [];
  const counter = counterOver(counterState(DETECT), { onCapture: (capture) => captures.push(capture) });
  for (const chunk of chunked(Buffer.from(output), sizes)) counter.feed(chunk);
  counter.end();
  return captures;
}

const lastOf = (captures) => captures.map(({ n, total, unit }) => [n, total, unit]).at(-1);
const lines = (template, values) => values.map((value) => `${template.replaceAll("@", value)}\n`).join("");

// Each file is what that program wrote to a pipe or a file.
for (const [program, last] of Object.entries({
  "7z": [96, 100, "%"],
  cmake: [100, 100, "%"],
  curl: [100, 100, "%"],
  ffmpeg: [4, 4, "s"],
  git: [21, 21, "it"],
  ninja: [9, 9, "it"],
  pytest: [100, 100, "%"],
  "python-tqdm": [10, 10, "it"],
  rsync: [100, 100, "%"],
  wget: [100, 100, "%"],
  zstd: [88 * 2 ** 20, 92.4 * 2 ** 20, "B"],
})) {
  test(`the output of ${program}, wherever the reads end`, () => {
    const output = readFileSync(join(__dirname, "../../data/reports", `${program}.txt`));
    for (const sizes of [[1], [7, 100], [1e6]]) assert.deepEqual(lastOf(detected(output, sizes)), last);
    const phases = detected(output).filter(({ isNewPhase }) => isNewPhase).length;
    assert.ok(program === "git" ? phases > 2 : phases === 1, `${phases} phases`);
  });
}

for (const [template, last] of [
  ["@00/1000 kB (@0%), 0/1 tablespace", [400 * 1024, 1000 * 1024, "B"]],
  ["    (@0.00/100%)", [40, 100, "%"]],
  ["@0.0 % 1 MiB / @ MiB = 0.250", [40, 100, "%"]],
  ["[0:0@] @0.00%  3 files", [40, 100, "%"]],
  ["attempt 2, item @/9", [4, 9, "it"]],
  ["step @,000 of 9,000.", [4000, 9000, "it"]],
  ["\x1b[32m[@/9]\x1b[0m", [4, 9, "it"]],
]) {
  test(`a report such as ${JSON.stringify(template)}`, () => {
    assert.deepEqual(lastOf(detected(lines(template, [1, 2, 3, 4]))), last);
  });
}

for (const template of [
  "12/0@/2026 started",
  "2026/0@/12 10:0@:00 started",
  "GET /items/@/9 HTTP/1.1",
  "10.0.0.@/24 is up",
  "retry @/5",
  "Attempt @ of 5 failed",
  "Connection failed, retrying in 5s (@/5)",
  "ok  pkg/a 0.1s coverage: @0.0% of statements",
  "v1.@/9",
  "part-@/9",
  "name%20@%20",
  "\x01 @%",
  "1@/9 overbooked",
  "+@0% since Monday",
]) {
  test(`no report: ${JSON.stringify(template)}`, () => assert.deepEqual(detected(lines(template, [1, 2, 3, 4])), []));
}

test("a count that never rises twice in a row is not believed", () => {
  const neverRisesTwice = (values) => values.every((n, at) => !(n > values[at - 1] && values[at - 1] > values[at - 2]));
  holds(fc.uniqueArray(fc.nat(99)).filter(neverRisesTwice), cuts, (values, sizes) =>
    assert.deepEqual(detected(lines("left @/99", values), sizes), []),
  );
});

test("stray figures change nothing, and a restart is a new phase", () => {
  const strays = fc.array(fc.constantFrom("coverage: 87%\n", "retry 2/3\n", "9G 45% /\n", "1/2\n"));
  holds(strays, cuts, (stray, sizes) => {
    const output = [1, 2, 3, 4, 1].map((n) => `[${n}0%]\n${stray.join("")}`).join("");
    assert.deepEqual(lastOf(detected(output, sizes)), [10, 100, "%"]);
  });
  const phases = detected(lines("@/8", [1, 2, 3, 4, 1, 2])).map(({ isNewPhase }) => isNewPhase);
  assert.deepEqual(phases, [true, false, true, false]);
});

const shown = (output) => detected(output).map(({ n, total }) => `${n}/${total}`);

test("an outer loop is followed once it is believed, and its parts only after its end", () => {
  const epoch = (n, steps) => `Epoch ${n}/5\n${lines(`step @/${steps}`, [1, 2, 3])}`;
  for (const stepsOf of [() => 3, (n) => 3 * n]) {
    const output = [1, 2, 3, 4, 5].map((n) => epoch(n, stepsOf(n))).join("");
    assert.deepEqual(shown(output).slice(-4), ["3/5", "4/5", "5/5", `3/${stepsOf(5)}`]);
  }
});

test("of figures that rise side by side, the one that began first is followed", () => {
  const block = (n) => `Transferred: ${n} MiB / 99 MiB, ${n}%\nChecks: 2 / 2, 100%\n * a.bin: ${(n % 5) * 20}%\n`;
  const captures = detected([1, 2, 3, 4, 5, 6, 7, 8, 9].map(block).join(""));
  assert.deepEqual(
    captures.map(({ n }) => n / 2 ** 20),
    [3, 4, 5, 6, 7, 8, 9],
  );
});

test("a phase that ends short gives way to the next", () => {
  assert.deepEqual(shown(lines("a: @/9", [1, 2, 3]) + lines("b: @/7", [1, 2, 3, 4])), ["3/9", "3/7", "4/7"]);
});

test("a believed count may revise its total", () => {
  const output = `${lines("[@/32]", [5, 6, 7])}[8/31]\n[9/30]\n[10/900]\n`;
  assert.deepEqual(shown(output), ["7/32", "8/31", "9/30"]);
});

test("a figure that falls without restarting gives way to the count of lines, and needs more rises", () => {
  assert.deepEqual(shown(lines("used @%", [61, 72, 87, 40, 55, 60, 70, 80])), ["87/100", "4/null", "80/100"]);
});

test("reports that are slightly out of order are one phase", () => {
  assert.deepEqual(shown(lines("[@%]", [40, 42, 45, 44, 46])), ["45/100", "46/100"]);
});

test("ffmpeg's total is its longest input, until the output is longer still", () => {
  const run = (durations, times) => lines("Duration: 00:00:@.00,", durations) + lines("time=00:00:@.00", times);
  assert.deepEqual(shown(run([50, 10], [10, 20, 30]) + run([20], [10, 15, 21, 30])), ["30/50", "20/20", "10/null"]);
});

test("lines are counted until there is a report, and an input without any gets a warning", () => {
  for (const [output, n, warningCount] of [
    ["a\nb\n", 2, 1],
    [lines("@%", [10, 20, 30]), 30, 0],
  ]) {
    const warnings = [];
    const counter = counterOver(counterState(DETECT), { warn: (message) => warnings.push(message) });
    counter.feed(Buffer.from(output));
    counter.end();
    assert.deepEqual(counter.read(), { n, isUnset: false });
    assert.equal(warnings.filter((warning) => warning.startsWith("--detect found no")).length, warningCount);
  }
});

test("only lines with a believed figure are reports, and an unfinished one is read at a pause", () => {
  const state = counterState(DETECT);
  const matcher = matcherOver(state, {});
  const reports = [];
  assert.equal(matcher.matches("1/9"), false);
  matcher.count(["1/9", "2/9", "3/9", "disk: 50%", "3/9"], (index) => reports.push(index));
  assert.deepEqual([reports, matcher.matches("disk: 50% 4/9"), matcher.matches("disk: 50%")], [[2, 4], true, false]);
  matcher.preview("4/9");
  assert.deepEqual([state.n, matcher.mayMatchMessages], [4, true]);
});

test("of a read with many lines, only the last twenty with a figure are read", () => {
  const reports = [];
  const many = Array.from({ length: 200 }, (_, index) => (index % 2 ? "text" : `${index}/999`));
  matcherOver(counterState(DETECT), {}).count(many, (index) => reports.push(index));
  assert.deepEqual([reports.length, reports[0], reports.at(-1)], [18, 164, 198]);
});

test("a revised total belongs to the same figure only with the same label and unit, and a higher count", () => {
  for (const next of ["b: 8/31", "a: 8/31 B", "a: 7/31"])
    assert.deepEqual(shown(`${lines("a: @/32", [5, 6, 7])}${next}\n`), ["7/32"], next);
});

test("a figure is forgotten after a hundred others", () => {
  const others = (count) =>
    lines(
      "1/@",
      Array.from({ length: count }, (_, index) => 10 + index),
    );
  assert.deepEqual(
    [99, 100].map((count) => shown(`1/9\n2/9\n${others(count)}3/9\n`)),
    [["3/9"], []],
  );
});

for (const [line, shapes, headers = {}] of [
  ["Files:  1,234,567 of 12,345,678", ["Files: 1234567/12345678"]],
  ["done=10.25 / 20.75, (5 %)", ["done= 10.25/20.75", "( 5/100 %"]],
  ["512/5.0k", ["512/5120 B"]],
  ["1 KiB/2 KiB 100/200 bytes", ["1024/2048 B", "100/200 B"]],
  [`0/0 101% 10/9 1/${"9".repeat(400)}`, []],
  ["try #1/3", []],
  ["2 retries left 1/3", []],
  ["retry: 12 then 1/3", ["1/3"]],
  ["try the files 1/3", ["1/3"]],
  ["frame=1 time=00:01:02.25", ["time= 62.25/100 s"], { duration: 100 }],
  ["  45  100M   45 45.2M    0     0  9.1M      0  0:00:11", ["curl 45/100 %"], { hasCurlTable: true }],
  ["  45  100M   45 45.2M    0     0  9.1M      0  0:00:11", []],
]) {
  test(`the figures in ${JSON.stringify(line.slice(0, 50))}`, () => {
    const describe = ({ label, n, total, unit = "" }) => `${label} ${n}/${total} ${unit}`.trim();
    assert.deepEqual(shapesIn(line, headers).map(describe), shapes);
  });
}
