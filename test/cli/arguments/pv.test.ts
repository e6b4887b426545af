import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { LINUX, ROOT, shell } from "../../helpers/shell.js";

test("pv's flags are an error that gives our line, and the data passes", async () => {
  const { status, out, err } = await shell("seq 2 | tqdm -lep -s 50");
  assert.deepEqual([status, out, err], [2, "1\n2\n", "tqdm: these are pv's options; write: tqdm --total 50\n"]);
});

test("pv's -o with no path passes the data on, and makes no file", async () => {
  const { out } = await shell("seq 2 | tqdm -o; ls");
  assert.equal(out, "1\n2\n");
});

describe("the line that a user of pv is given", { concurrency: 3, ...LINUX }, () => {
  const FILES = "mkdir -p d/e; seq 9 >ref; cp ref d/e/f; cp ref d/g";
  for (const [flags, size, total] of [
    ["-pterab", 108_894, null],
    ["-S -s @ref", 18, 18],
    ["-l -S -s @ref", 18, 9],
    ["-s @d", 108_894, 36],
    ["-S -s @d", 36, 36],
    ["-S -s 1K", 1024, 1024],
    ["-8 -S -s 1K", 1024, 1024],
    ["-k -S -s 1K", 1000, 1000],
    ["-l -s 2k -L 1M", 108_894, 2048],
    ["-I -N name -W -D 0 -i 1 -w 50 -H 9 -B 64K -c -C", 108_894, null],
    ["-X -s 5", 0, 5],
  ]) {
    test(flags, async () => {
      const line = `$(tqdm ${flags} </dev/null 2>&1 | sed 's/.*write: //')`;
      const { status, out, records } = await shell(
        `${FILES}; seq 20000 | eval "${line} --display json" >out && wc -c <out`,
      );
      assert.deepEqual([status, Number(out), records.at(-1).total], [0, size, total]);
    });
  }

  test("-n gives percentages", async () => {
    assert.equal((await shell(`seq 9 >f; eval "$(tqdm -fn f 2>&1 >/dev/null | sed 's/.*write: //')"`)).last, "100");
  });

  test("every flag that it leaves out is in the table that it points to", async () => {
    const table = readFileSync(`${ROOT}/docs/recipes.md`, "utf8").split("## Coming from pv")[1];
    const { err } = await shell("tqdm -STEKg -F 1 -A 1 -U 1 -R 1 -P 1 -Q 1 -Z 1 -m 1 -u 1 --extra-display 1");
    const flags = /\(for (.*), see/.exec(err)[1].split(" ");
    assert.deepEqual([flags.length, flags.filter((flag) => !table.includes(`\`${flag}`))], [15, []]);
  });
});
