import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { throughWorker } from "../../helpers/copy.js";
import { folder, LINUX, shell } from "../../helpers/shell.js";

const LINES = "0000002\n".repeat(600_000);

describe("--stop_at", { concurrency: 3 }, () => {
  for (const [flags, input, passed] of [
    ["--stop_at 2", "a\nb\nc\n", "a\nb\n"],
    ["--stop_at 0", "a\n", ""],
    ["--stop_at 9", "a\nb", "a\nb"],
    ["--stop_at 1 --initial 5 --delim ab", "xaabyab", "xaab"],
    ["--stop_at 5 --update", "2\r\n4\r\n-9\r\n", "2\r\n4\r\n"],
    ["--stop_at 100 --update_to --initial 40", "50\n100\n150\n", "50\n100\n"],
    ["--stop_at 2 --bytes --initial 0.1", "abc", "ab"],
    ["--stop_at 2 --regex x", "x\ny\nx\nx\n", "x\ny\nx\n"],
  ]) {
    test(flags, async () => {
      const { status, out } = await shell(`tqdm ${flags} in`, { cwd: folder({ in: input }) });
      assert.deepEqual([status, out], [0, passed]);
    });
  }

  test("an endless input ends at 100%", async () => {
    const { out, last } = await shell("tqdm --bytes --stop_at 20M </dev/zero | wc -c");
    assert.deepEqual([Number(out), last.slice(0, 4)], [20 * 2 ** 20, "100%"]);
  });

  for (const [flags, passed, leavesRest] of [
    ["--bytes --stop_at 9000001", 9_000_001, true],
    ["--bytes --zero_copy --stop_at 9000001", 9_000_001, true],
    ["--stop_at 1200001", 9_600_008, false],
  ]) {
    test(`in the worker: ${flags}`, LINUX, async () => {
      const script = `${throughWorker("in")} | { tqdm ${flags} --log debug 2>log | wc -c; wc -c; }`;
      const { out, cwd } = await shell(script, { cwd: folder({ in: LINES }) });
      const [got, rest] = out.trim().split("\n").map(Number);
      assert.deepEqual([got, got + rest === 3 * LINES.length], [passed, leavesRest]);
      assert.match(readFileSync(`${cwd}/log`, "utf8"), /copied by .* in the worker/);
    });
  }

  test("a pattern that is dropped fails the copy, since the stop can't be found", async () => {
    const { status, out, last } = await shell(
      `{ echo ${"a".repeat(40)}!; yes aa; } | tqdm --regex '^(a+)+$' --stop_at 5`,
    );
    assert.deepEqual([status, out], [1, ""]);
    assert.match(last, /--stop_at can't find its place/);
  });

  test("a run that was stopped isn't remembered", async () => {
    const job = "seq 999 | XDG_STATE_HOME=$PWD tqdm --null --remember job --display json";
    const { records } = await shell(`${job} --stop_at 10 2>/dev/null; ${job}`);
    assert.deepEqual([records.at(-1).n, records.some(({ guess }) => guess)], [999, false]);
  });

  test("later files aren't opened", async () => {
    const { status, out } = await shell("seq 3 >a; tqdm --stop_at 3 a missing");
    assert.deepEqual([status, out], [0, "1\n2\n3\n"]);
  });

  test("a mistake copies nothing, since the input may be endless", async () => {
    const { status, out } = await shell("seq 3 | tqdm --byts --stop_at 2");
    assert.deepEqual([status, out], [2, ""]);
  });
});
