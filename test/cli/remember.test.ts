import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { LINUX, shell } from "../helpers/shell.js";

const withStore = (script) => shell(`export XDG_STATE_HOME=$PWD/state; ${script}`);

describe("--remember", { concurrency: 3 }, () => {
  test("gives a second copy a guess", async () => {
    const copy = "seq 50 | tqdm --null --remember ../job";
    const { records, out } = await withStore(`${copy} --display none; ${copy} --display json; find state -type f`);
    assert.deepEqual([records[0].total, records[0].guess, out], [null, 50, "state/tqdm/%2E.%2Fjob.json\n"]);
  });

  test("gives --exec its expected time, but not from a command that failed", async () => {
    const run = "tqdm --remember job --display json --exec --";
    const { records } = await withStore(`${run} false; ${run} sleep .1; ${run} true`);
    const totals = records.filter(({ status }) => status !== "running").map(({ total }) => total && total >= 0.1);
    assert.deepEqual(totals, [null, null, true]);
  });

  test("leaves a whole store after many runs at once", async () => {
    const { out, err } = await withStore(
      "for n in 1 2 3 4 5 6; do seq 9 | tqdm --null --disable --remember job & done; wait; cat state/tqdm/*; ls -A state/tqdm >&2",
    );
    assert.deepEqual([JSON.parse(out).version, err], [1, "job.json\n"]);
  });

  test("costs one warning where no store can be made", LINUX, async () => {
    const { status, out, err } = await shell("seq 2 | XDG_STATE_HOME=/proc/none tqdm --disable --remember job");
    assert.deepEqual([status, out], [0, "1\n2\n"]);
    assert.match(err, /^tqdm: the store .* can't be written: .*\n$/);
  });
});
