import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { chain, enumerate, product, repeat, tqdm, trange, wrap, zip } from "../../src/index.js";
import { watched } from "../helpers/screen.js";

const quiet = { display: "none" };
const ending = (bar) => [bar.n, bar.total, bar.snapshot().status];

test("any iterable passes through, with its total where it has one", async () => {
  for (const [items, total] of [
    [[1, 2], 2],
    [new Set([1, 2]), 2],
    [
      new Map([
        [1, 2],
        [3, 4],
      ]),
      2,
    ],
    ["a😀", 2],
    [Uint8Array.of(1, 2), 2],
  ]) {
    const bar = tqdm(items, quiet);
    assert.deepEqual([...bar], [...items]);
    assert.deepEqual(ending(bar), [2, total, "done"]);
  }
  const bar = tqdm(Readable.from(["a", "b"]), quiet);
  assert.deepEqual(await Readable.from(bar).toArray(), ["a", "b"]);
  assert.deepEqual(ending(bar), [2, null, "done"]);
  assert.throws(() => tqdm(5), /use trange/);
});

test("trange follows Python's range", () => {
  assert.deepEqual(
    [[...trange(3, quiet)], [...trange(2, 4, quiet)], [...trange(9, 0, -4, quiet)], [...trange(3, 1, quiet)]],
    [[0, 1, 2], [2, 3], [9, 5, 1], []],
  );
  assert.throws(() => trange(0, 5, 0), /step/);
});

test("break closes the bar and the source; a source that throws fails it", async () => {
  let closed = 0;
  function* numbers() {
    try {
      yield* [1, 2];
      throw new Error("broken");
    } finally {
      closed++;
    }
  }
  async function* later() {
    yield* numbers();
  }
  for (const source of [numbers, later]) {
    const [left, failed] = [tqdm(source(), quiet), tqdm(source(), quiet)];
    for await (const n of left) if (n === 2) break;
    await assert.rejects(async () => {
      for await (const _ of failed);
    }, /broken/);
    assert.deepEqual(
      [ending(left), ending(failed)],
      [
        [1, null, "cancelled"],
        [2, null, "failed"],
      ],
    );
  }
  assert.equal(closed, 4);
});

test("combined iterables keep the total", () => {
  for (const [items, expected] of [
    [
      enumerate("ab", 1),
      [
        [1, "a"],
        [2, "b"],
      ],
    ],
    [
      zip([1, 2, 3], new Set("ab")),
      [
        [1, "a"],
        [2, "b"],
      ],
    ],
    [
      product([1, 2], "ab"),
      [
        [1, "a"],
        [1, "b"],
        [2, "a"],
        [2, "b"],
      ],
    ],
    [chain([1], new Set([2, 3])), [1, 2, 3]],
  ]) {
    const bar = tqdm(items, quiet);
    assert.deepEqual([bar.total, [...bar]], [expected.length, expected]);
  }
  assert.equal(chain([1], [2].values()).length, undefined);
});

test("wrap counts calls as they finish, and closes at its total", async () => {
  const double = wrap((n) => n * 2, { ...quiet, total: 2 });
  assert.deepEqual(
    [[1, 2].map(double), ending(double.bar)],
    [
      [2, 4],
      [2, 2, "done"],
    ],
  );
  const failing = wrap(() => Promise.reject(new Error("no")), { ...quiet, total: 2 });
  for (const _ of [1, 2]) await assert.rejects(failing(), /no/);
  assert.deepEqual(ending(failing.bar), [2, 2, "failed"]);
});

test("repeat times each call", async () => {
  for (const finish of [(value) => value, async (value) => value]) {
    let now = 0;
    const [costs, watcher] = [[3, 1, 10, 2], watched()];
    const timings = await repeat(() => finish((now += costs.shift())), 4, { ...watcher.options, clock: () => now });
    assert.deepEqual([timings, watcher.last().n, watcher.last().status], [{ min: 1, median: 2.5, mean: 4 }, 4, "done"]);
  }
});
