import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { describe, test } from "node:test";
import { folder, LINUX, shell } from "../../helpers/shell.js";

describe("--sparse", { concurrency: 3, ...LINUX }, () => {
  const DATA = Buffer.concat([Buffer.from("a"), Buffer.alloc(5e6), Buffer.from("b"), Buffer.alloc(5e6)]);
  for (const [where, script, before, after, hasHoles] of [
    ["to stdout", "tqdm --sparse in >out", "", "", true],
    ["to --output, from a pipe", "cat in | tqdm --sparse --sync --output out", "", "", true],
    ["between two other writers", "{ printf 1; tqdm --sparse in; printf 2; } >out", "1", "2", true],
    ["over old bytes", "yes | head -c 7M >out; tqdm --sparse in 1<>out", "", "", false],
    ["in append mode", "printf 1 >out; tqdm --sparse in >>out", "1", "", false],
    ["to a pipe", "tqdm --sparse in | cat >out", "", "", false],
  ]) {
    test(where, async () => {
      const { cwd, status } = await shell(script, { cwd: folder({ in: DATA }) });
      const expected = Buffer.concat([Buffer.from(before), DATA, Buffer.from(after)]);
      const result = [status, readFileSync(`${cwd}/out`).equals(expected), statSync(`${cwd}/out`).blocks < 2000];
      assert.deepEqual(result, [0, true, hasHoles]);
    });
  }

  test("on a full disk, the file is at least as long as the count", async (t) => {
    const cwd = folder({ in: Buffer.concat([Buffer.alloc(4096, "a"), Buffer.alloc(5e6), Buffer.from("b")]) });
    if ((await shell("mkdir small && mount -t tmpfs -o size=4k none small", { cwd })).status)
      return t.skip("no file system can be mounted");
    const { records, out } = await shell(
      "tqdm --bytes --sparse --display json in >small/out; stat -c %s small/out; umount small",
      { cwd },
    );
    assert.deepEqual([records.at(-1).status, Number(out) >= records.at(-1).n], ["failed", true]);
  });

  test("after a signal, the file is as long as the count", async () => {
    const { out } = await shell(`tqdm --bytes --sparse --display json </dev/zero >out 2>log & await_text '"n":[1-9]' log
      kill $!; wait; stat -c %s out; tail -1 log`);
    const [size, record] = out.split("\n");
    assert.equal(Number(size), JSON.parse(record).n);
  });
});
