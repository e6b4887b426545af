import assert from "node:assert/strict";
import { test } from "node:test";
import { needs, shell } from "../../helpers/shell.js";

test("--sync counts only after the disk has answered", needs("strace"), async () => {
  const traced = "strace -f -qq -o /dev/null -e trace=fdatasync -e inject=fdatasync";
  const copy = "tqdm --bytes --sync --display json in >out";
  const failed = await shell(`seq 99999 >in; ${traced}:error=EIO ${copy}`);
  assert.deepEqual([failed.status, failed.records.at(-1).n], [1, 0]);
});

test("--sync copies and counts everything", async () => {
  const whole = await shell("seq 999999 >in; tqdm --bytes --sync --display json in >out && cmp in out");
  assert.deepEqual([whole.status, whole.records.at(-1).n], [0, 6888888]);
});
