// Children that are tried again, or that stand for a share of their parent.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Tqdm } from "../../src/index.js";
import { holds } from "../helpers/property.js";
import { emulatedScreen } from "../helpers/screen.js";

function family(total) {
  const time = { now: 0 };
  const quiet = { display: "none", clock: () => time.now };
  const parent = new Tqdm({ ...quiet, total });
  return { time, parent, child: (options) => new Tqdm({ ...quiet, parent, ...options }) };
}

test("a new attempt replaces one of its name that ended short, and nothing else", () => {
  const attempt = fc.record({
    desc: fc.constantFrom("", "a", "b"),
    n: fc.nat(100),
    status: fc.constantFrom("done", "failed", "cancelled"),
  });
  holds(fc.array(attempt, { minLength: 1 }), (attempts) => {
    const { parent, child } = family();
    for (const { desc, n, status } of attempts) {
      const bar = child({ desc, total: 100 });
      bar.update(n);
      bar.close(status);
    }
    const isRetried = ({ desc, status }, at) =>
      desc && status !== "done" && attempts.slice(at + 1).some((later) => later.desc === desc);
    const kept = attempts.filter((each, at) => !isRetried(each, at));
    assert.deepEqual([parent.n, parent.total], [kept.reduce((sum, { n }) => sum + n, 0), 100 * kept.length]);
    assert.ok(!(parent.snapshot().rate < 0));
    parent.close();
  });
});

test("a stage adds its share as it moves, and all of its weight once it is done", () => {
  const { time, parent, child } = family(4);
  const first = child({ total: 300, weight: 1 });
  for (; first.n < 100; first.update()) time.now += 0.1;
  assert.match(String(parent), /^ {2}8%\|.*\| \[00:(09|10)<01:(49|50)\]$/);
  first.close();
  const second = child({ weight: 3 });
  second.update(1e6);
  assert.deepEqual([parent.n, parent.total], [1, 4]);
  second.close();
  assert.deepEqual([parent.n, parent.total], [4, 4]);
  parent.close();
});

test("a parent without a total adds the weights up, and a retried stage counts once", () => {
  const { parent, child } = family();
  const failed = child({ desc: "a", total: 2, weight: 4 });
  failed.update();
  failed.close("failed");
  assert.deepEqual([parent.n, parent.total], [2, 4]);
  for (const desc of "ab") child({ desc, weight: 4 }).close();
  assert.deepEqual([parent.n, parent.total], [8, 8]);
  parent.close();
});

test("a parent of stages shows no count or rate, and its bar lines up with theirs", async () => {
  const screen = emulatedScreen(73);
  const parent = new Tqdm({ ...screen.options, desc: "all", total: 4, eta: "average" });
  const stage = new Tqdm({ ...screen.options, desc: "fetch", total: 200, parent, weight: 2, eta: "average" });
  screen.now = 10;
  stage.update(100);
  parent.refresh();
  assert.deepEqual(await screen.rows(), [
    "all:    25%|██████▎                  |         [00:10<00:30]",
    "fetch:  50%|████████████▌            | 100/200 [00:10<00:10,  10.00it/s]",
  ]);
  for (const bar of [stage, parent]) bar.close();
});

test("a parent of stages shows its count if it has a unit or a format of its own", () => {
  for (const options of [{ unit: "GB" }, { barFormat: "{n_fmt}/{total}" }]) {
    const parent = new Tqdm({ display: "none", total: 4, ...options });
    new Tqdm({ display: "none", total: 3, parent, weight: 1 }).update();
    assert.match(String(parent), /0\.33\/4/);
    parent.close();
  }
});

test("a weight needs a parent", () => assert.throws(() => new Tqdm({ weight: 1 }), /give parent too/));
