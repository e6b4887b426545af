import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { describe, test } from "node:test";
import { throughWorker } from "../helpers/copy.js";
import { folder, LINUX, shell } from "../helpers/shell.js";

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

    const wipe = await shell(`tqdm --bytes --display json /dev/zero --output ${device}`);
    assert.deepEqual([wipe.status, wipe.records.at(-1).n, wipe.records.at(-1).status], [0, 2 ** 20, "done"]);
    assert.equal((await shell(`tqdm --bytes --stop_at 2M /dev/zero >${device}`)).status, 1);
    assert.equal((await shell(`cat large | tqdm --bytes --output ${device}`, { cwd })).status, 1);
  });
});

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

describe("--pid", { concurrency: 3, ...LINUX }, () => {
  const TWO = "seq 9 | tee a >b; gate go <a & A=$!; gate go <b & B=$!; { await_text '\"b\"' log; touch go.open; } &";
  for (const spelling of ["$A,$B", "$A --pid $B", "$A $B"]) {
    test(`takes several processes: ${spelling}`, async () => {
      const { records } = await shell(`${TWO} tqdm --pid ${spelling} --display json 2>log; cat log >&2`);
      assert.deepEqual(
        records.flatMap(({ desc, status }) => (status === "done" && desc !== "gate" ? desc : [])).sort(),
        ["a", "b"],
      );
    });
  }

  for (const [behaviour, redirection, flags, total] of [
    ["a growing file that is also open for reading is a counter", "1<>", "", null],
    ["--total applies to a growing file", ">", "--total 60", 60],
  ]) {
    test(behaviour, async () => {
      const writer = `{ printf 12; await_text '"n":2' log; printf 34; await_text '"n":4' log; } ${redirection}grown &`;
      const { records } = await shell(`${writer} tqdm --pid $! ${flags} --display json 2>log; cat log >&2`);
      assert.deepEqual([records.at(-1).n, [...new Set(records.map((record) => record.total))]], [4, [total]]);
    });
  }

  test("a file that grows by writes at given positions is followed, after a header too", async () => {
    const writer = `const fs = require("fs"); fs.writeSync(1, "12"); fs.writeFileSync("ready.open", "");
      const seen = (n) => require("child_process").execSync(\`await_text '"n":\${n}' log\`);
      seen(2); fs.writeSync(1, "34", 2); seen(4);`;
    const { records } = await shell(
      "node writer.cjs 1<>grown & gate ready; tqdm --pid $! --display json 2>log; cat log >&2",
      { cwd: folder({ "writer.cjs": writer }) },
    );
    assert.equal(records.findLast(({ desc }) => desc === "grown").n, 4);
  });

  test("a file in append mode starts at its size", async () => {
    const { records } = await shell(
      `printf 123 >old; await_text old log >>old & tqdm --pid $! --display json 2>log; cat log >&2`,
    );
    assert.equal(records.find(({ desc }) => desc === "old").n, 3);
  });

  test("says at once that there is no file to watch", async () => {
    const { status, out } = await shell(
      "mkfifo idle; read -r _ <>idle & P=$!; tqdm --pid $P 2>log & await_text 'no regular file' log; echo >idle; wait $!; wc -l <log",
    );
    assert.deepEqual([status, out.trim()], [0, "1"]);
  });
});

test("pv's flags are an error that gives our line, and the data passes", async () => {
  const { status, out, err } = await shell("seq 2 | tqdm -lep -s 50");
  assert.deepEqual([status, out, err], [2, "1\n2\n", "tqdm: these are pv's options; write: tqdm --total 50\n"]);
});

for (const job of ["cat f | tqdm -cN g", "cat f | tqdm --ouput g"]) {
  test(`the value of an unknown option isn't copied as a file: ${job}`, async () => {
    const { status, out } = await shell(job, { cwd: folder({ f: "data", g: "other" }) });
    assert.deepEqual([status, out], [2, "data"]);
  });
}

test("pv's -o with no path passes the data on, and makes no file", async () => {
  const { out } = await shell("seq 2 | tqdm -o; ls");
  assert.equal(out, "1\n2\n");
});

test("--byte_units counts bytes, unless numbers are read", async () => {
  const { frames } = await shell("echo 2048 | tqdm --byte_units iec | tqdm --byte_units iec --update --null");
  assert.deepEqual(
    frames
      .map((frame) => frame.split(" ")[0])
      .filter((n) => !n.startsWith("0"))
      .sort(),
    ["2.00KiB", "5.00B"],
  );
});

test("--buf_size above its limit is lowered with a warning", async () => {
  const { status, out, err } = await shell("seq 2 | tqdm --buf_size 1G --disable");
  assert.deepEqual([status, out, err], [0, "1\n2\n", "tqdm: --buf_size is lowered to its limit, 64M\n"]);
});

test("--log debug names the path of a small input", async () => {
  assert.match(
    (await shell("seq 2 | tqdm --log debug --disable")).err,
    /^tqdm: copied by .* on the main thread, since .*\n$/,
  );
});

test("TQDM_BYTE_UNITS changes only how bytes are shown", async () => {
  const { out, frames } = await shell("export TQDM_BYTE_UNITS=si; tqdm --bytes --stop_at 1k </dev/zero | tqdm | wc -c");
  assert.equal(Number(out), 1024);
  assert.match(frames.sort().join("\n"), /1\.02kB\/1\.02kB .*\n1it /);
});
