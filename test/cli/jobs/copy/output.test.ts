import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { folder, LINUX, shell } from "../../../helpers/shell.js";

describe("--output", { concurrency: 3 }, () => {
  const OLD = "old contents\n";
  for (const [behaviour, script, status, contents] of [
    ["replaces the file", "seq 2 | tqdm --output f", 0, "1\n2\n"],
    ["works with --sync", "seq 2 | tqdm --output f --sync --log warning --disable", 0, "1\n2\n"],
    ["takes the lines that --collect passes on", "seq 2 | tqdm --output f --collect", 0, "1\n2\n"],
    ["still gets the data after a mistake", "seq 2 | tqdm --output f --totl 2", 2, "1\n2\n"],
    ["is untouched after a mistake that costs no data", "echo >g; tqdm g --output f --totl 2", 2, OLD],
    ["is untouched if its name lacks quotes", "seq 2 | tqdm --output f copy", 2, OLD],
    ["is untouched beside --null", "seq 2 | tqdm --output f --null", 2, OLD],
    ["refuses an input under another name", "ln f g; echo >h; tqdm h g --output f", 1, OLD],
    ["refuses stdin", "tqdm --output f <f", 1, OLD],
    ["is untouched if no input opens", "tqdm missing . --output f", 1, OLD],
    ["is written if a later input opens", "echo b >b; tqdm missing b --output f", 1, "b\n"],
  ]) {
    test(behaviour, async () => {
      const result = await shell(script, { cwd: folder({ f: OLD }) });
      assert.deepEqual([result.status, result.out, readFileSync(`${result.cwd}/f`, "utf8")], [status, "", contents]);
    });
  }

  test("one that can't be opened is one line", async () => {
    const { status, err } = await shell("seq 2 | tqdm --output no/f");
    assert.equal(status, 1);
    assert.match(err, /^tqdm: can't write "no\/f": there is no such file.*\n$/);
  });

  test("a block device must be large enough, is the total if there is none, and ends a wipe", LINUX, async (t) => {
    const cwd = folder({ disk: Buffer.alloc(2 ** 20, "x"), large: Buffer.alloc(2 ** 20 + 1) });
    const device = (await shell("losetup --find --show disk", { cwd })).out.trim();
    if (!device) return t.skip("no loop device can be made");
    t.after(() => shell(`losetup -d ${device}`));
    for (const job of ["tqdm large", "echo | tqdm large -", "echo | tqdm --bytes --total 2M"]) {
      const { status, err } = await shell(`${job} --output ${device}`, { cwd });
      assert.deepEqual([status, /it holds 1.00MiB/.test(err)], [1, true]);
    }
    const { records, out } = await shell(
      `cat large | tqdm --output ${device} --leave Flase; printf 'a\\0' | tqdm --bytes --sync --sparse --display json --output ${device}; head -c 3 disk`,
      { cwd },
    );
    assert.deepEqual([records.at(-1).total, out], [2 ** 20, "a\0x"]);

    const fed = await shell(`tqdm --bytes --display json --output ${device} -x echo`);
    assert.deepEqual([fed.status, fed.records[0].total], [0, null]);

    const wipe = await shell(`tqdm --bytes --display json /dev/zero --output ${device}`);
    assert.deepEqual([wipe.status, wipe.records.at(-1).n, wipe.records.at(-1).status], [0, 2 ** 20, "done"]);
    assert.equal((await shell(`tqdm --bytes --stop_at 2M /dev/zero >${device}`)).status, 1);
    assert.equal((await shell(`cat large | tqdm --bytes --output ${device}`, { cwd })).status, 1);
  });
});
