import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { shell } from "../helpers/shell.js";

const JSON_METER = "tqdm --null --display json";
const endOf = ({ records }) => [records.at(-1).n, records.at(-1).total];

describe("totals", { concurrency: 4 }, () => {
  for (const [writer, size] of [
    ["tar -cf - a b", 10_240],
    ["cat a b", 4],
  ]) {
    test(`@ paths that are files: ${writer}`, async () => {
      const result = await shell(`echo 1 | tee a >b; ${writer} | ${JSON_METER} --bytes --total @a --total @b`);
      assert.deepEqual(endOf(result), [size, size]);
    });
  }
});

describe("reports", { concurrency: 4 }, () => {
  test("--collect warns if there was no record", async () => {
    const { out, err } = await shell("seq 2 | tqdm --collect");
    assert.equal(out, "1\n2\n");
    assert.match(err, /^tqdm: --collect found no progress record[^\n]*\n$/);
  });

  test("of several on one line, the last counts", async () => {
    const meter = String.raw`${JSON_METER} --regex '(?<n>\d)/(?<total>\d)' 2> >(tee log >&2)`;
    const writer = `{ printf '1/4 2/4 '; await_text '"n":2' log; printf '3/4 4/4 '; }`;
    assert.deepEqual(endOf(await shell(`${writer} | ${meter}`)), [4, 4]);
  });
});
