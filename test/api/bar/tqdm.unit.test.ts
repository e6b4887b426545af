import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { BarGroup, Tqdm } from "../../../src/index.js";
import { holds } from "../../helpers/property.js";
import { emulatedScreen, watched } from "../../helpers/screen.js";

test("updates and a new total obey the throttle", async () => {
  const screen = emulatedScreen();
  const bar = new Tqdm({ ...screen.options, total: 10, ncols: 0, desc: "load", postfix: { loss: 0.123456, step: 4 } });
  assert.equal(bar.update(), false);
  bar.total = 20;
  assert.equal(screen.writes.length, 1);
  screen.now = 2;
  assert.equal(bar.update(3), true);
  assert.deepEqual(await screen.rows(), ["load:  20% 4/20 [00:02<00:08,  2.00it/s, loss=0.123, step=4]"]);
  bar.close();
});

test("a cleared bar is out of sight until it closes", async () => {
  const screen = emulatedScreen();
  const bar = new Tqdm(screen.options);
  bar.clear();
  assert.deepEqual(await screen.rows(), []);
  bar.close();
  assert.equal((await screen.rows()).length, 1);
});

test("miniters holds frames back until maxinterval", () => {
  const screen = emulatedScreen();
  const bar = new Tqdm({ ...screen.options, miniters: 5, maxinterval: 10 });
  const drewAt = (now, step) => Object.assign(screen, { now }) && bar.update(step);
  assert.deepEqual([drewAt(1, 4), drewAt(2, 1), drewAt(3, 1), drewAt(12, 1)], [false, true, false, true]);
  bar.close();
});

const stateOf = (bar) => [bar.n, bar.total, bar.snapshot().elapsed, bar.snapshot().status];

test("pause stops the clock", () => {
  let now = 0;
  const bar = new Tqdm({ total: 10, initial: 2, display: "none", clock: () => now });
  now = 1;
  bar.pause();
  now = 50;
  bar.unpause();
  bar.update(-1);
  assert.deepEqual(stateOf(bar), [1, 10, 1, "running"]);
});

test("reset starts the count and the clock again", () => {
  let now = 0;
  const bar = new Tqdm({ total: 10, display: "none", clock: () => now });
  bar.update(7);
  now = 50;
  bar.reset(4);
  now = 52;
  assert.deepEqual(stateOf(bar), [0, 4, 2, "running"]);
});

test("a closed bar stays as it ended", () => {
  let now = 0;
  const bar = new Tqdm({ total: 4, display: "none", clock: () => now });
  now = 2;
  bar.updateTo(3);
  bar.close();
  now = 99;
  bar.update();
  bar.close("failed");
  assert.deepEqual(stateOf(bar), [3, 4, 2, "done"]);
});

test("the rate falls in a stall", () => {
  let now = 0;
  const bar = new Tqdm({ display: "none", clock: () => now });
  for (; now < 10; bar.update(10)) now++;
  assert.ok(Math.abs(bar.snapshot().rate - 10) < 1e-9);
  now = 70;
  assert.ok(bar.snapshot().rate < 1);
});

test("fractional steps add up without noise", () => {
  holds(fc.array(fc.integer({ min: 0, max: 999 })), (tenths) => {
    const bar = new Tqdm({ display: "none" });
    for (const tenth of tenths) bar.update(tenth / 10);
    assert.equal(bar.n, tenths.reduce((a, b) => a + b, 0) / 10);
  });
});

test("a format can use postfix keys and the caller's own fields", async () => {
  const screen = emulatedScreen();
  const fields = { host: "db1", double: ({ n }) => n * 2 };
  new Tqdm({
    ...screen.options,
    initial: 4,
    postfix: { loss: 0.5 },
    fields,
    barFormat: "{host} {double:03d} {postfix[loss]:.2f}",
  }).close();
  assert.deepEqual(await screen.rows(), ["db1 008 0.50"]);
});

test("an unknown total gives a counter", () => {
  for (const total of [undefined, null, Number.NaN, Infinity, -1])
    assert.equal(new Tqdm({ total, display: "none" }).total, null);
});

test("a wrong option throws a TypeError that names it", () => {
  for (const [options, message] of [
    [{ total: "5" }, /total must be a number, not "5"/],
    [{ unit_scale: true }, /no option "unit_scale"; write unitScale/],
    [{ barFormat: "{nope}" }, /barFormat .*\{nope\}/],
    [{ mininterval: -1 }, /mininterval/],
    [{ display: "fancy" }, /display/],
    ["load", /options must be an object/],
  ]) {
    assert.throws(() => new Tqdm(options), { name: "TypeError", message });
  }
});

test("a step that isn't a number throws a TypeError", () => {
  assert.throws(() => new Tqdm({ display: "none" }).update(Number.NaN), TypeError);
});

test("variables fill in what the options leave out", (t) => {
  Object.assign(process.env, { TQDM_DESC: "env", TQDM_TOTAL: "1k" });
  t.after(() => delete process.env.TQDM_DESC && delete process.env.TQDM_TOTAL);
  const { desc, total } = new Tqdm({ desc: "own", display: "none" }).snapshot();
  assert.deepEqual([desc, total], ["own", 1000]);
});

test("a user's display and onProgress both see the first and last snapshots", () => {
  const [shown, watcher] = [[], watched()];
  const bar = new Tqdm({
    ...watcher.options,
    display: { show: ({ n, status }) => shown.push([n, status]) },
    clock: () => 0,
  });
  bar.update(2);
  bar.close("failed");
  assert.deepEqual(shown, [
    [0, "running"],
    [2, "failed"],
  ]);
  assert.deepEqual(
    watcher.seen.map(({ n, status }) => [n, status]),
    shown,
  );
});

test("a subclass's snapshot is the one that is drawn", async () => {
  class Shouting extends Tqdm {
    #suffix = "!";
    snapshot() {
      return { ...super.snapshot(), desc: `hey${this.#suffix}` };
    }
  }
  const screen = emulatedScreen();
  new Shouting({ ...screen.options, barFormat: "{desc}" }).close();
  assert.deepEqual(await screen.rows(), ["hey!"]);
});

test("desc and postfix act as their setters do", async () => {
  const screen = emulatedScreen();
  const bar = new Tqdm({ ...screen.options, barFormat: "{desc}{postfix}" });
  bar.desc = "new";
  bar.postfix = { loss: 1 };
  assert.deepEqual([await screen.rows(), bar.desc, bar.postfix], [["new, loss=1"], "new", { loss: 1 }]);
  bar.close();
});

test("unpause alone leaves out the time since the last update, and frames go on", async () => {
  const screen = emulatedScreen();
  const bar = new Tqdm({ ...screen.options, barFormat: "{n} {elapsed}" });
  screen.now = 1;
  bar.update();
  screen.now = 61;
  bar.refresh();
  bar.unpause();
  screen.now = 62;
  bar.update();
  assert.deepEqual(await screen.rows(), ["2 00:02"]);
  bar.close();
});

test("a bar that is disposed short of its total is cancelled", () => {
  const statusAfter = (open) => {
    const seen = watched();
    open(seen.options)[Symbol.dispose]();
    return seen.last().status;
  };
  const inGroup = (options) => {
    const group = new BarGroup(options);
    group.bar("a", { total: 2 });
    return group;
  };
  const opens = [{ total: 2, initial: 1 }, { total: 2, initial: 2 }, {}].map(
    (own) => (options) => new Tqdm({ ...options, ...own }),
  );
  assert.deepEqual([...opens, inGroup].map(statusAfter), ["cancelled", "done", "done", "cancelled"]);
});

test("the rate is unknown in the first frame", () => {
  let now = 0;
  const bar = new Tqdm({ display: "none", clock: () => (now += 0.001), barFormat: "{rate} {rate:.1f}" });
  assert.equal(String(bar), "None ?");
});
