import assert from "node:assert/strict";
import { constants } from "node:os";
import { describe, test } from "node:test";
import { describeError } from "../../../src/cli/process/errors.js";
import { folder, LINUX, shell } from "../../helpers/shell.js";

for (const job of ["cat f | tqdm -cN g", "cat f | tqdm --ouput g"]) {
  test(`the value of an unknown option isn't copied as a file: ${job}`, async () => {
    const { status, out } = await shell(job, { cwd: folder({ f: "data", g: "other" }) });
    assert.deepEqual([status, out], [2, "data"]);
  });
}

describe("a mistake gets one line and status 2", { concurrency: 2 }, () => {
  for (const [job, out, message] of [
    ["seq 2 | tqdm --bytes 10G", "1\n2\n", /for a total, use --total$/],
    ["seq 2 | tqdm --bytes -v", "1\n2\n", /only when it stands alone/],
    ["seq 2 | tqdm --leave never", "1\n2\n", /--leave can't be "never"; it must be true or false$/],
    ["seq 2 | tqdm --null flase", "1\n2\n", /--null can't be/],
    ["seq 2 | tqdm --rate_limit 10 MB/s", "1\n2\n", /give --rate_limit one value/],
    ["seq 2 | tqdm --nul", "", /did you mean --null/],
    ["set -o pipefail; seq 999999 | tqdm --null --totl 3", "", /did you mean --total/],
    ["seq 2 >f; tqdm f --ouput g", "", /did you mean --output/],
    ["seq 2 >f; tqdm gzip -k f", "", /write: tqdm -x gzip -k f$/],
  ]) {
    test(job, async () => {
      const result = await shell(job);
      assert.deepEqual([result.status, result.out, result.frames.length], [2, out, 1]);
      assert.match(result.last, message);
    });
  }
});

for (const flags of ["--bytes", "--total 5"]) {
  test(`a missing file leaves a loop's list alone: ${flags}`, async () => {
    const { out } = await shell(`printf 'a.sql\\ndir/b\\nc.7z\\n' | while read f; do tqdm ${flags} $f; echo $?; done`);
    assert.equal(out, "1\n1\n1\n");
  });
}

test("a mistake beside a missing file leaves a loop's list alone too", async () => {
  const { out } = await shell(`printf 'a.sql\\n1.gz\\n' | while read f; do tqdm --total x $f; echo $?; done`);
  assert.equal(out, "2\n2\n");
});

test("the meter's own file may not be a word of a shell's line", async () => {
  assert.equal((await shell("echo data >f; tqdm --report f --shell 'cat f'; echo $?; cat f")).out, "2\ndata\n");
});

test("a forgotten -x opens nothing", async () => {
  const { out } = await shell("seq 9 >db; echo old >gz; seq 9 | tqdm --output gz --report r -- gzip -c db; cat gz; ls");
  assert.equal(out, "old\ndb\ngz\n");
});

test("the advised line gives the command the very same words", LINUX, async () => {
  const words = String.raw`'%s|' $'a\nb\033' "it's" $'\xe9!' '' '$x'`;
  const { out } = await shell(
    `printf ${words} >a; eval "$(tqdm printf ${words} 2>&1 | sed 's/.*write: //')" | cmp - a; echo $?`,
  );
  assert.equal(out, "0\n");
});

test("after a mistake, an empty stdin leaves the output alone", async () => {
  assert.equal((await shell("echo old >bak; : | tqdm --bytes dump --output bak; echo $? $(cat bak)")).out, "2 old\n");
});

test("an output descriptor that wasn't given is refused, whatever Node has there", LINUX, async () => {
  const { out } = await shell("for n in $(seq 3 22); do echo x | tqdm --output /dev/fd/$n 2>&1 | cut -d: -f3; done");
  assert.equal(out.match(/^ descriptor \d+ isn't open; add \d+>FILE$/gm).length, 20);
});

test("a label's word that looks like a missing file is warned of, and an empty stdin then fails", async () => {
  const job = "tqdm --desc backup ./gone.sql --output bak; echo $? $(cat bak)";
  const { out, err } = await shell(`echo old >bak; : | ${job}; echo new | ${job}`);
  assert.equal(out, "1 old\n0 new\n");
  assert.match(err, /^tqdm: there is no file "\.\/gone\.sql".*stdin is empty.*\nbackup \.\/gone\.sql: 1it/s);
});

test("an error that Node has no name for gets its advice", () => {
  const { EDQUOT } = constants.errno;
  assert.match(describeError({ code: `Unknown system error ${-EDQUOT}`, errno: -EDQUOT }), /quota is used up/);
});
