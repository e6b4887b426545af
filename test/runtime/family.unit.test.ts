import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Tqdm, trange } from "../../src/index.js";
import { holds } from "../helpers/property.js";
import { emulatedScreen } from "../helpers/screen.js";

const opener = (screen) => (desc, options) =>
  new Tqdm({ ...screen.options, desc, barFormat: "{desc} {n}/{total_fmt}", ...options });

test("a parent's count and total are the sums of its descendants'", () => {
  const child = fc.record({ total: fc.nat(99), initial: fc.nat(9), steps: fc.array(fc.nat(9)), closes: fc.boolean() });
  holds(fc.array(child, { minLength: 1 }), (children) => {
    const top = new Tqdm({ display: "none" });
    const middle = new Tqdm({ display: "none", parent: top });
    const bars = children.map(({ total, initial, steps, closes }, index) => {
      const bar = new Tqdm({ display: "none", total, initial, parent: index % 2 ? top : middle });
      for (const step of steps) bar.update(step);
      if (closes) bar.close();
      return bar;
    });
    const sum = (key) => bars.reduce((all, bar) => all + bar[key], 0);
    assert.deepEqual([top.n, top.total], [sum("n"), sum("total")]);
    for (const bar of [...bars, middle, top]) bar.close();
  });
});

test("the total is unknown until a child without one has ended", () => {
  const parent = new Tqdm({ display: "none", total: 10 });
  const child = new Tqdm({ display: "none", parent });
  child.update(3);
  const before = parent.total;
  child.close();
  assert.deepEqual([before, parent.total], [null, 13]);
});

test("a parent moves during a child's synchronous loop", () => {
  const screen = emulatedScreen();
  const parent = opener(screen)("sum");
  for (const step of trange(5, { ...screen.options, parent })) {
    if (step > 0) assert.ok(screen.writes.join("").includes(`sum ${step}/5`));
    screen.now += 1;
  }
  parent.close();
});

test("a parent stays above its children, finished ones included", async () => {
  const screen = emulatedScreen();
  const open = opener(screen);
  const [first, second] = [open("first"), open("second")];
  const [a, b] = ["a", "b"].map((desc) => open(desc, { parent: first, total: 1 }));
  b.update();
  b.close();
  first.refresh();
  assert.deepEqual(await screen.rows(), ["first 1/2", "a 0/1", "b 1/1", "second 0/?"]);
  for (const bar of [a, first, second]) bar.close();
  assert.deepEqual(await screen.rows(), ["first 1/2", "a 0/1", "b 1/1", "second 0/?"]);
});

test("a child that replaces a failed one takes its row", async () => {
  const screen = emulatedScreen();
  const open = opener(screen);
  const parent = open("all");
  const [a, b] = ["a", "b"].map((desc) => open(desc, { parent, total: 2 }));
  a.update();
  a.close("failed");
  const retry = open("a", { parent, total: 3 });
  assert.deepEqual(await screen.rows(), ["all 0/5", "a 0/3", "b 0/2"]);
  for (const bar of [retry, b, parent]) bar.close();
  assert.deepEqual(await screen.rows(), ["all 0/5", "a 0/3", "b 0/2"]);
});

test("finished children give up their rows when the window is full", async () => {
  const screen = emulatedScreen(40, 4);
  const open = opener(screen);
  const parent = open("sum", { barFormat: "{desc}" });
  for (const desc of "abc") open(desc, { parent, barFormat: "{desc}" }).close();
  const last = open("d", { parent, barFormat: "{desc}" });
  assert.deepEqual(await screen.rows(), ["a", "b", "sum", "c", "d"]);
  for (const bar of [last, parent]) bar.close();
});

test("a parent is up to date when a child begins, however soon", async () => {
  const screen = emulatedScreen();
  const open = opener(screen);
  const parent = open("sum");
  open("a", { parent, total: 2, initial: 2, leave: false }).close();
  const child = open("b", { parent, total: 3 });
  assert.deepEqual(await screen.rows(), ["sum 2/5", "b 0/3"]);
  for (const bar of [child, parent]) bar.close();
});

test("a parent that is reset keeps what its open children have done", () => {
  const parent = new Tqdm({ display: "none" });
  const child = new Tqdm({ display: "none", parent, total: 10 });
  child.update(6);
  parent.reset();
  child.update(4);
  child.close();
  assert.deepEqual([parent.n, parent.total], [10, 10]);
});

test("children fill a fixed total, whatever their own totals are", () => {
  const parent = new Tqdm({ total: 200, fixedTotal: true, display: "none" });
  for (const total of [100, null]) new Tqdm({ total, parent, display: "none" }).update(40);
  const { n, total } = parent.snapshot();
  assert.deepEqual([n, total], [80, 200]);
  parent.close();
});

test("a parent that isn't told how it ends is failed by a child that was never replaced", () => {
  const statusAfter = (children, end) => {
    const parent = new Tqdm({ display: "none" });
    for (const status of children) new Tqdm({ desc: "a", total: 1, parent, display: "none" }).close(status);
    end(parent);
    return parent.snapshot().status;
  };
  assert.deepEqual(
    [
      statusAfter(["failed"], (parent) => parent.close()),
      statusAfter(["failed"], (parent) => parent[Symbol.dispose]()),
      statusAfter(["failed"], (parent) => parent.close("done")),
      statusAfter(["failed", "done"], (parent) => parent.close()),
      statusAfter(["cancelled"], (parent) => parent.close()),
    ],
    ["failed", "failed", "done", "done", "done"],
  );
});
