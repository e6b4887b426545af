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
});

test("an async iterable passes through, with no total", async () => {
  const bar = tqdm(Readable.from(["a", "b"]), quiet);
  assert.deepEqual(await Readable.from(bar).toArray(), ["a", "b"]);
  assert.deepEqual(ending(bar), [2, null, "done"]);
});

test("a number is refused, with a pointer to trange", () => {
  assert.throws(() => tqdm(5), /use trange/);
});

test("trange follows Python's range", () => {
  assert.deepEqual(
    [[...trange(3, quiet)], [...trange(2, 4, quiet)], [...trange(9, 0, -4, quiet)], [...trange(3, 1, quiet)]],
    [[0, 1, 2], [2, 3], [9, 5, 1], []],
  );
  assert.throws(() => trange(0, 5, 0), /step/);
});

for (const kind of ["sync", "async"]) {
  /** Yields 1 and 2, then throws. */
  const brokenSource = () => {
    const source = { closed: 0 };
    function* numbers() {
      try {
        yield* [1, 2];
        throw new Error("broken");
      } finally {
        source.closed++;
      }
    }
    async function* later() {
      yield* numbers();
    }
    return Object.assign(source, { bar: tqdm(kind === "sync" ? numbers() : later(), quiet) });
  };

  test(`break closes the bar and its ${kind} source`, async () => {
    const source = brokenSource();
    for await (const n of source.bar) if (n === 2) break;
    assert.deepEqual([ending(source.bar), source.closed], [[1, null, "cancelled"], 1]);
  });

  test(`a bar fails when its ${kind} source throws`, async () => {
    const source = brokenSource();
    await assert.rejects(async () => {
      for await (const _ of source.bar);
    }, /broken/);
    assert.deepEqual([ending(source.bar), source.closed], [[2, null, "failed"], 1]);
  });
}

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

test("wrap counts calls as they finish, and closes at its total", () => {
  const double = wrap((n) => n * 2, { ...quiet, total: 2 });
  assert.deepEqual(
    [[1, 2].map(double), ending(double.bar)],
    [
      [2, 4],
      [2, 2, "done"],
    ],
  );
});

test("wrap counts calls that fail, and ends as failed", async () => {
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
