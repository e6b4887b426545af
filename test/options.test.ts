import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { shell } from "./helpers/shell.js";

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

test("TQDM_BYTE_UNITS changes only how bytes are shown", async () => {
  const { out, frames } = await shell("export TQDM_BYTE_UNITS=si; tqdm --bytes --stop_at 1k </dev/zero | tqdm | wc -c");
  assert.equal(Number(out), 1024);
  assert.match(frames.sort().join("\n"), /1\.02kB\/1\.02kB .*\n1it /);
});

describe("recipes and spellings", { concurrency: 2 }, () => {
  for (const [script, last] of [
    ["seq 1000 | tqdm", /^1000it \[00:0/],
    ["seq 9999 | tqdm --update", /^49995000it /],
    ["seq 3 0.1 5 | tqdm --total 5 --update_to", /^100%\|█+\| 5\.0\/5 /],
    ["seq 100 | tqdm --bytes=True --unit_scale False", /^292B /],
    ["head -c 1572864 /dev/zero | tqdm --bytes --total 1.5M", / 1\.50M\/1\.50M /],
    [String.raw`printf 'a\0b\nc\0d' | tqdm --delim '\0' --buf_size 2`, /^3it /],
    [
      "seq 2000 | tqdm --unit-scale TRUE --unit=loc --total=2,000 -ascii --desc two words",
      /^two words: 100%\|#+\| 2\.00k\/2\.00k .*loc\/s/,
    ],
    ["seq 3 | tqdm --desc 'rm -rf --x' --postfix --odd", /^rm -rf --x: 3it .*, --odd\]$/],
    ["seq 3 | tqdm --initial -5 --position -1", /^-2it /],
    ["seq 4 | tqdm --total 8 --ascii .oO --color red", /^ 50%\|OOOOO\.\.\.\.\.\|/],
    ["seq 3 | tqdm --unit_scale 10 --total 3", / 30\/30 /],
    [
      "seq 3 | tqdm --write_bytes --lock_args x --dynamic_ncols --nrows 5 --miniters 1 --log warn --total None",
      /^3it /,
    ],
    ["seq 4 | TQDM_TOTAL=8 TQDM_DESC=env TQDM_DISABLE=0 tqdm --desc flag", /^flag: {2}50%\|/],
    ["seq 3 | LANG=en_US.ISO-8859-1 tqdm --total 3", /\|#+\|/],
    ["printf '9007199254740993\\n2\\n' | tqdm --update", /^9007199254740995it /],
    ["seq 3 | tqdm --disable", /^$/],
    ["seq 3 | tqdm --disable None", /^$/],
    ["seq 3 | tqdm --delay 60", /^$/],
  ]) {
    test(script, async () => {
      const result = await shell(`${script} --null`);
      assert.match(result.last, last);
      assert.deepEqual([result.status, result.out], [0, ""]);
    });
  }
});

describe("a bad option gets one line, and the data still passes", { concurrency: 2 }, () => {
  for (const [command, message] of [
    ["tqdm --totl 3", /unknown option '--totl'; did you mean --total\?/],
    ["tqdm --total abc", /--total can't be "abc"; it must be a number/],
    ["tqdm --bar_format '{bar:10001}'", /--bar_format .*10,000/],
    ["tqdm --leave Flase", /--leave can't be "Flase"; it must be true or false/],
    ["tqdm --bytes t", /--bytes can't be "t"/],
    ["tqdm --unit_scale Tru", /--unit_scale can't be "Tru"/],
    ["tqdm --stats 2 --desc x", /--stats can't be "2"/],
    ["tqdm --bytes --update", /can't be combined/],
    ["TQDM_NCOLS=wide tqdm", /TQDM_NCOLS/],
  ]) {
    test(command, async () => {
      const { status, out, frames } = await shell(`seq 3 | ${command}`);
      assert.deepEqual([status, out, frames.length], [2, "1\n2\n3\n", 1]);
      assert.match(frames[0], message);
    });
  }
});

test("variables that select the job are not read", async () => {
  const { out, last } = await shell("seq 3 | TQDM_NULL=1 TQDM_BYTES=1 TQDM_UPDATE=1 TQDM_MANPATH=. tqdm");
  assert.equal(out, "1\n2\n3\n");
  assert.match(last, /^3it /);
});

test("an empty total is a warning", async () => {
  const { status, frames } = await shell("seq 3 | tqdm --total $UNSET --null");
  assert.equal(status, 0);
  assert.match(frames.join("\n"), /^tqdm: --total is empty.*\n3it /);
});

test("records that aren't numbers get one warning and a count", async () => {
  const { status, out, frames } = await shell(String.raw`printf '1\nhi\033\n2\nx\n' | tqdm --update`);
  assert.deepEqual([status, out], [0, "1\nhi\x1b\n2\nx\n"]);
  assert.deepEqual(frames.slice(0, 2), [
    'tqdm: line 2 is not counted: "hi\\x1b" is not a number',
    "tqdm: 2 of 4 lines were not counted",
  ]);
});

test("NO_COLOR yields only to --colour", async () => {
  const run = (flags) => shell(`seq 3 | NO_COLOR=1 TQDM_COLOUR=red tqdm --total 3 --null --display bar ${flags}`);
  assert.match((await run("")).err, /^[^\x1b]* 3\/3 [^\x1b]*$/);
  assert.match((await run("--colour green")).err, /\x1b\[32m/);
});

test("--display json ends with a whole record", async () => {
  const { records } = await shell(`seq 7 | tqdm --total 7 --desc 'a"b' --display json --null`);
  const { tqdm, desc, n, total, status } = records.at(-1);
  assert.deepEqual({ tqdm, desc, n, total, status }, { tqdm: 1, desc: 'a"b', n: 7, total: 7, status: "done" });
});

for (const command of ["tqdm --colour mauve", "TQDM_COLOUR=mauve tqdm"]) {
  test(`an unknown colour is one warning and a plain bar: ${command}`, async () => {
    const { status, out, err } = await shell(`seq 3 | ${command} --total 3 --display bar`);
    assert.deepEqual([status, out], [0, "1\n2\n3\n"]);
    assert.match(err, /^tqdm: there is no colour "mauve".*green.*\n[^\x1b:]*(\d\d:\d\d[^\x1b:]*)+$/);
    assert.match(err, / 3\/3 /);
  });
}

test("under --exec, a command that looks like a boolean is still the command", async () => {
  assert.equal((await shell("echo a | tqdm --exec tr a b; echo a | tqdm --exec --leave tr a c")).out, "b\nc\n");
});
