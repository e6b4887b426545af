import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { beforeEach, test } from "node:test";
import fc from "fast-check";
import { encodeRecord } from "../../src/format/record.js";
import { BarGroup, Tqdm, track } from "../../src/index.js";
import { fileNameOf } from "../../src/progress/earlier/name.js";
import { parseContents } from "../../src/progress/earlier/store.js";
import { decodeRecord } from "../../src/remote/record.js";
import { processState } from "../../src/runtime/process-state.js";
import { holds } from "../helpers/property.js";
import { watched } from "../helpers/screen.js";
import { folder } from "../helpers/shell.js";

let store;
let warnings;

beforeEach(() => {
  process.env.XDG_STATE_HOME = folder();
  store = `${process.env.XDG_STATE_HOME}/tqdm`;
  warnings = [];
  processState.onWarning = (message) => warnings.push(message);
});

/** A bar that counts one a second after `silence`, still open after `count`. */
function run(count, { silence = 0, ...options } = {}) {
  let now = 0;
  const bar = new Tqdm({ remember: "job", display: "none", clock: () => now, ascii: true, ...options });
  for (now = silence; bar.n < count; bar.update()) now++;
  return bar;
}
const guessNow = (options) => run(0, options).snapshot().guess;

test("with no total, the earlier count stands in and is marked as a guess", () => {
  run(100).close();
  const bar = run(40);
  assert.equal(String(bar), "~40%|####      | 40/~100 [00:40<~01:00,  1.00it/s]");
  const { total, guess } = decodeRecord(JSON.parse(encodeRecord(bar.snapshot())));
  assert.deepEqual([total, guess], [null, 100]);
});

test("a guess holds below 100% until the run is done", () => {
  run(100).close();
  const bar = run(105);
  assert.match(String(bar), /^~99%\|#{9}9\| 105\/~100 /);
  bar.close();
  assert.match(String(bar), /^100%\|#{10}\| 105\/105 /);
});

test("a run that has outgrown the guess is a plain counter", () => {
  run(100).close();
  const bar = run(120);
  assert.deepEqual([String(bar), bar.snapshot().remaining], ["120it [02:00,  1.00it/s]", null]);
});

test("silence before the first item is part of the shape", () => {
  run(10, { silence: 60 }).close();
  assert.ok(Math.abs(run(0, { silence: 20 }).snapshot().remaining - 50) < 1);
});

test("today's own estimate moves the forecast only as far as the two paces differ", () => {
  const remainingAtHalf = (secondsAStep) => {
    let now = 0;
    const bar = new Tqdm({ total: 100, remember: "job", display: "none", clock: () => now });
    for (; bar.n < 50; bar.update()) now += secondsAStep;
    return bar.snapshot().remaining;
  };
  // The earlier run's second half took ten times as long as its first.
  let now = 0;
  const earlier = new Tqdm({ total: 100, remember: "job", display: "none", clock: () => now });
  for (; earlier.n < 100; earlier.update()) now += earlier.n < 50 ? 1 : 10;
  earlier.close();
  assert.equal(Math.round(remainingAtHalf(1)), 500);
  assert.ok(remainingAtHalf(0.2) < 400 && remainingAtHalf(0.2) > 100);
});

test("a run that failed, was cancelled or ended far short of its total teaches nothing", () => {
  run(9).close("failed");
  run(9).close("cancelled");
  run(9, { total: 100 }).close();
  assert.equal(guessNow(), undefined);
});

test("a change of unit starts afresh", () => {
  run(100).close();
  assert.equal(guessNow({ unit: "B" }), undefined);
  run(7, { unit: "B" }).close();
  assert.equal(guessNow({ unit: "B" }), 7);
});

for (const [counts, guess] of [
  [[100, 120, 144, 173], 173],
  [[100, 100, 100, 128], 100],
  [[100, 100, 100, 91], 100],
  [[100, 105, 110, 400, 20], 110],
  [[100, 100, 100, 200, 202], 202],
  [[100, 20], 100],
]) {
  test(`the guess follows steady growth, and ignores one odd run: ${counts}`, () => {
    for (const count of counts) run(count).close();
    assert.equal(guessNow(), guess);
  });
}

test("a run that ends far short of its guess is a plain counter", () => {
  run(100).close();
  const bar = run(3);
  bar.close();
  assert.match(String(bar), /^3it /);
});

test("a group's bars have runs of their own, however long their names", () => {
  const group = new BarGroup({ remember: "job", display: "none" });
  const names = ["a", "b"].map((start) => start + "é".repeat(99));
  for (const [index, name] of names.entries()) group.update(name, index + 1);
  group.close();
  assert.deepEqual(
    names.map((name) => group.bar(name).snapshot().guess),
    [1, 2],
  );
  group.close();
});

test("track expects the remembered time", () => {
  let now = 0;
  const seen = watched();
  for (const _ of [1, 2]) track(() => (now += 30), { ...seen.options, remember: "job", clock: () => now });
  assert.equal(seen.last().total, 30);
});

test("nothing is stored without the option", () => {
  run(9, { remember: null }).close();
  assert.deepEqual(readdirSync(process.env.XDG_STATE_HOME), []);
});

test("the store is private, and holds only the unit and the numbers of five runs", () => {
  for (let count = 1; count <= 6; count++) run(count, { desc: "secret" }).close();
  const { runs, ...rest } = JSON.parse(readFileSync(`${store}/job.json`, "utf8"));
  assert.deepEqual([rest, runs.length, runs[0].at(-1)], [{ version: 1, unit: "it" }, 5, [2, 2]]);
  if (process.platform !== "win32")
    assert.deepEqual([statSync(store).mode & 0o777, statSync(`${store}/job.json`).mode & 0o777], [0o700, 0o600]);
});

test("a long run's shape is bounded", () => {
  run(20_000).close();
  assert.ok(statSync(`${store}/job.json`).size < 8000);
});

test("past 1,000 names, the oldest are forgotten", () => {
  run(1).close();
  const text = readFileSync(`${store}/job.json`);
  for (let name = 1; name < 1000; name++) writeFileSync(`${store}/${name}.json`, text);
  utimesSync(`${store}/7.json`, 0, 0);
  run(1, { remember: "new" }).close();
  assert.deepEqual([readdirSync(store).length, readdirSync(store).includes("7.json")], [1000, false]);
});

for (const [kind, text, isKept] of [
  ["corrupt", '{"version":1,"unit":"it","runs":[[', false],
  ["of a later version", '{"version":2}', true],
]) {
  test(`a store that is ${kind} costs one warning, and is ${isKept ? "left untouched" : "replaced"}`, () => {
    mkdirSync(store);
    writeFileSync(`${store}/job.json`, text);
    run(3).close();
    assert.deepEqual([warnings.length, readFileSync(`${store}/job.json`, "utf8") === text], [1, isKept]);
  });
}

test("a store that can't be written costs one warning", () => {
  writeFileSync(store, "a file in the folder's place");
  run(3).close();
  assert.equal(warnings.length, 1);
});

test("no name reaches outside the folder, and no two share a file", () => {
  const name = fc.string({ unit: fc.constantFrom(..."./\\:%2Ea漢\0* "), minLength: 1 });
  holds(
    name,
    (text) => /^[\w%-][\w%.-]*$/.test(fileNameOf(text)) && decodeURIComponent(fileNameOf(text)) === `${text}.json`,
  );
});

test("whatever a valid store holds, the estimate is finite and not negative", () => {
  const number = fc.constantFrom(0, 0, 1e-300, 0.5, 3, 1e9, 1e308, -1);
  const marks = fc.array(fc.tuple(number, number), { maxLength: 4 });
  const sorted = marks.map((all) => all.toSorted((a, b) => a[0] - b[0]));
  mkdirSync(store);
  holds(fc.array(sorted, { maxLength: 2 }), fc.constantFrom(null, 5), (runs, total) => {
    const text = JSON.stringify({ version: 1, unit: "it", runs });
    writeFileSync(`${store}/job.json`, parseContents(text) === "corrupt" ? "" : text);
    const { remaining } = run(2, { total }).snapshot();
    return remaining === null || (remaining >= 0 && remaining < Infinity);
  });
});
