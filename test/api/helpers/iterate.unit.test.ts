import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { tqdm, trange } from "../../../src/index.js";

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
