import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { wrap } from "../../../src/index.js";

const quiet = { display: "none" };
const ending = (bar) => [bar.n, bar.total, bar.snapshot().status];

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

test("wrap counts a thenable once it has settled", async () => {
  // biome-ignore lint/suspicious/noThenProperty: that is the case under test
  const wrapped = wrap(() => ({ then: (resolve) => setImmediate(resolve, 7) }), { total: 1, display: "none" });
  const result = wrapped();
  assert.deepEqual([wrapped.bar.n, await result, wrapped.bar.n], [0, 7, 1]);
});

test("wrap leaves a lazy thenable its methods, and doesn't start it", async () => {
  const runs = [];
  const query = () => ({
    where(filter) {
      return Object.assign(this, { filter });
    },
    // biome-ignore lint/suspicious/noThenProperty: that is the case under test
    then(resolve) {
      resolve(runs.push(this.filter));
    },
  });
  const wrapped = wrap(query, { total: 9, display: "none" });
  const pending = wrapped();
  await turn();
  await pending.where("id");
  assert.deepEqual([runs, wrapped.bar.n], [["id"], 1]);
  wrapped.bar.close();
});
