import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { formatMeter, Tqdm } from "../../../src/index.js";
import { textWidth } from "../../../src/text/width.js";
import { holds } from "../../helpers/property.js";
import { emulatedScreen } from "../../helpers/screen.js";

const edgesOf = (row) => [row.indexOf("|"), row.lastIndexOf("|")].map((at) => textWidth(row.slice(0, at))).join();

test("a postfix that is too long gives way before the bar and the label", () => {
  const state = { desc: "import", n: 3, total: 7, elapsed: 1, postfix: "x".repeat(70), ncols: 70 };
  assert.equal(formatMeter(state), "import:  43%|████▎     | 3/7 [00:01<00:01,  3.00it/s, xxxxxxxxxxxxxx…]");
  assert.match(formatMeter({ ...state, status: "failed" }), /^import: {2}43%\|.{10}\| .*, failed, x+…\]$/);
});

test("stacked bars start and end in the same columns, and fit", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "漢", "-"), maxLength: 60, size: "max" });
  const bar = fc.record({ desc: text, postfix: text, total: fc.integer({ min: 1, max: 1e6 }) });
  holds(fc.array(bar, { minLength: 2, maxLength: 4 }), (options) => {
    const rows = new Map();
    const write = (frame) => {
      for (const [row, id] of frame.matchAll(/(?<=\r)[^\r\x1b]*#(\d)[^\r\x1b]*/g)) rows.set(id, row);
    };
    const file = { isTTY: true, columns: 80, rows: 24, write };
    const bars = options.map((own, id) => new Tqdm({ ...own, unit: `#${id}`, file, leave: false, clock: () => 0 }));
    const shown = [...rows.values()];
    for (const each of bars) each.close();
    return (
      shown.length === bars.length && shown.every((row) => textWidth(row) < 80 && edgesOf(row) === edgesOf(shown[0]))
    );
  });
});

test("stacked bars stay put as their numbers grow and a neighbour comes and goes", async () => {
  const screen = emulatedScreen(80);
  const outer = new Tqdm({ ...screen.options, desc: "outer", total: 120 });
  const edges = new Set();
  for (let step = 0; step < 120; step++) {
    const inner = new Tqdm({ ...screen.options, desc: "a longer name", total: 5, leave: false });
    screen.now += step % 7 ? 0.11 : 3;
    outer.update();
    inner.close();
    if (step % 10 === 0) edges.add(edgesOf((await screen.rows())[0]));
  }
  outer.close();
  assert.equal(edges.size, 1);
});

test("a lone bar after a stack is Python's again", async () => {
  const screen = emulatedScreen(60);
  const stack = ["a longer name", "b"].map((desc) => new Tqdm({ ...screen.options, desc, total: 1, leave: false }));
  for (const bar of stack) bar.close();
  new Tqdm({ ...screen.options, desc: "c", total: 1 }).close();
  assert.deepEqual(await screen.rows(), [formatMeter({ desc: "c", n: 0, total: 1, ncols: 59 })]);
});

test("a log line or a negative position beside live bars keeps its line", async () => {
  const screen = emulatedScreen();
  const open = (desc, options) => new Tqdm({ ...screen.options, desc, barFormat: "{desc}", ...options });
  const bars = [open("a"), open("b")];
  open("log", { display: "lines" }).close();
  open("negative", { position: -1 }).close();
  assert.deepEqual(await screen.rows(), ["log", "negative", "a", "b"]);
  for (const bar of bars) bar.close();
});

test("stacked bars have their times and rates in the same columns", async () => {
  const screen = emulatedScreen(90);
  const bars = [5, 500_000].map((total) => new Tqdm({ ...screen.options, total }));
  screen.now = 3;
  bars[0].update(4);
  bars[1].update(100);
  const [first, second] = (await screen.rows()).map((row) => ["[", "<", ",", "it/s"].map((mark) => row.indexOf(mark)));
  for (const bar of bars) bar.close();
  assert.deepEqual(first, second);
});

test("a narrow window loses whole fields, and the percentage and the time remaining last", async () => {
  for (let columns = 14; columns < 60; columns++) {
    const screen = emulatedScreen(columns);
    const bar = new Tqdm({ ...screen.options, desc: "backup", total: 1000, eta: "average" });
    screen.now = 10;
    bar.update(250);
    const [row, ...more] = await screen.rows();
    bar.close();
    assert.match(row, /^(backup: )? 25%(\|.+\|)?( 250\/1000)? \[(00:10)?<00:30(, 25.00it\/s)?\]$/);
    assert.deepEqual(more, []);
  }
});

test("thousands of children that come and go cost a few rows each", () => {
  const screen = emulatedScreen();
  const parent = new Tqdm(screen.options);
  const children = Array.from({ length: 3000 }, () => new Tqdm({ ...screen.options, parent, total: 2, leave: false }));
  for (const child of children) {
    child.update(2);
    child.close();
  }
  parent.close();
  assert.deepEqual([parent.n, parent.total], [6000, 6000]);
  assert.ok(screen.writes.join("").length < 3000 * 1000);
});
