import assert from "node:assert/strict";
import { closeSync, openSync } from "node:fs";
import { test } from "node:test";
import { readableSize } from "../../../../src/system/disk-size.js";
import { folder, LINUX, recordsIn, shell, start, until } from "../../../helpers/shell.js";

const ending = ({ records }) => [records.at(-1).n, records.at(-1).total, records.at(-1).status];

test("files are joined like cat, with - for stdin and -- before odd names", async () => {
  const { out, status } = await shell("echo a >a; echo b >-b; echo in | tqdm a - -- -b");
  assert.deepEqual([out, status], ["a\nin\nb\n", 0]);
});

test("a file that can't be copied is named, and the rest go on", async () => {
  const result = await shell(
    "seq 5 >a; mkdir d; echo old >out; tqdm --bytes --display json nope d out a >>out; echo $?; cat out",
  );
  assert.equal(result.out, "1\nold\n1\n2\n3\n4\n5\n");
  assert.match(result.err, /"nope": there is no such file.*"d": it is a directory.*"out": it is also the output/s);
  assert.deepEqual(ending(result), [10, 10, "failed"]);
});

test("a word after a text is a file if there is one, or if nothing is piped in", async () => {
  const run = async (script) =>
    [await shell(`echo file >a; ${script}`)].map(({ out, last, status }) => [out, last.split(":")[0], status])[0];
  assert.deepEqual(await run("echo in | tqdm --desc copy a"), ["file\n", "copy", 0]);
  assert.deepEqual(await run("echo in | tqdm --desc copy b"), ["in\n", "copy b", 0]);
  assert.deepEqual(await run("tqdm --desc copy b </dev/null"), ["", "copy", 1]);
  assert.deepEqual(await run("tqdm --ascii a </dev/null"), ["file\n", "100%|##########| 1/1 [00", 0]);
});

test("after a bad value, the files still pass", async () => {
  const { out, status } = await shell("echo file >a; tqdm --total x a </dev/null");
  assert.deepEqual([out, status], ["file\n", 2]);
});

for (const [script, n, total] of [
  ["tqdm --bytes a a", 584, 584],
  ["tqdm <a", 100, 100],
  ["(head -c 92 >/dev/null; tqdm --bytes) <a", 200, 200],
  ["tqdm --update a", 5050, null],
  ["echo x | tqdm --bytes a -", 294, null],
  ["echo x | tqdm --total @a", 1, 100],
  ["echo x | tqdm --bytes --total @a", 2, 292],
]) {
  test(`the total of ${script}`, LINUX, async () => {
    assert.deepEqual(ending(await shell(`seq 100 >a; ${script.replace("tqdm", "tqdm --null --display json")}`)), [
      n,
      total,
      "done",
    ]);
  });
}

test("records are counted while the copy is held up", async () => {
  const run = start(
    "seq 500000 >a; tqdm --display json a | (read -r _ <&3; cat >/dev/null) 3<&4".replace("seq", "exec 4<&0; seq"),
  );
  await until(() => recordsIn(run.err).some(({ n, total }) => total === 500000 && n < total));
  run.child.stdin.end();
  assert.deepEqual(ending(await run.ended), [500000, 500000, "done"]);
});

test("--total @DIR is exactly what GNU tar makes", LINUX, async () => {
  const cwd = folder();
  await shell(
    `long=$(printf %0120d 0); mkdir -p d/$long/empty; for i in $(seq 90 110); do head -c $((i * 37)) /dev/zero >d/$(printf %0\${i}d 1); done
    seq 9999 >d/$long/f; ln d/$long/f d/$long/g; ln -s $long/f d/far; ln -s x d/near; mkfifo d/pipe; : >d/$'\\xff'`,
    { cwd },
  );
  for (const name of ["d", "./d/", `${cwd}/d`]) {
    const [bytes, lines] = await Promise.all([
      shell(`tar -cf - ${name} 2>/dev/null | tqdm --bytes --total @${name} --null --display json`, { cwd }),
      shell(
        `tar -cvf ${cwd}/out.tar ${name} 2>/dev/null | grep -av '^tar:' | tqdm --total @${name} --null --display json`,
        { cwd },
      ),
    ]);
    assert.equal(ending(bytes)[1], ending(bytes)[0]);
    assert.deepEqual(ending(lines), [30, 30, "done"]);
  }
});

test("a missing @PATH is a bad option", async () => {
  const { out, status, err } = await shell("seq 2 | tqdm --total @nope");
  assert.deepEqual([out, status], ["1\n2\n", 2]);
  assert.match(err, /^tqdm: --total can't measure "nope".*\n$/);
});

test("the size of a device is found by reading", () => {
  const fd = openSync(`${folder({ image: Buffer.alloc(512 * 777) })}/image`, "r");
  assert.equal(readableSize(fd), 512 * 777);
  closeSync(fd);
});

for (const [flags, status, message] of [
  ["--leave no", 2, /--leave can't be "no"/],
  ["--total 4096 d", 2, /"d" is a stray word/],
  ["--desc backing up d", 0, /^backing up d: 1it/],
  ["--desc a - z", 0, /^a - z: 1it/],
  ["--desc join - /dev/null", 0, /^join: 1it/],
  ["--progress_file big", 2, /over 1 MiB/],
  ["--progress_file a --total @a", 2, /choose another/],
]) {
  test(`piped data survives ${flags}`, async () => {
    const result = await shell(`mkdir d; echo file >a; seq 200000 >big; echo in | tqdm ${flags}`);
    assert.deepEqual([result.out, result.status], ["in\n", status]);
    assert.match(result.err, message);
  });
}

test("--tee onto its own input is refused", async () => {
  assert.equal(
    (await shell("seq 3 >a; ulimit -f 99; tqdm --tee --null a 2>>a; echo $? $(grep -c '^1$' a)")).out,
    "1 1\n",
  );
});

for (const [words, isWarned] of [
  ["--desc backup db", true],
  ["--unit rows db", true],
  ["--total 5 db", true],
  ["--desc backup -- db", false],
  ["--bytes db", false],
  ["db --desc backup", false],
]) {
  test(`a file that displaces a pipe is ${isWarned ? "" : "not "}warned of: ${words}`, async () => {
    const { out, status, err } = await shell(`echo file >db; echo in | tqdm ${words}`);
    assert.deepEqual(
      [out, status, /^tqdm: copying "\w+" instead of stdin.*put -- before/.test(err)],
      ["file\n", 0, isWarned],
    );
  });
}

test("files whose names aren't UTF-8 are told apart, and measured", LINUX, async () => {
  const result = await shell(
    String.raw`echo a >$'é\xe9'; echo bb >$'é\xe8'; tqdm --bytes --display json $'é\xe9' $'é\xe8'`,
  );
  assert.deepEqual([result.out, result.records[0].total], ["a\nbb\n", 5]);
});

test("--exec passes on arguments that aren't UTF-8", LINUX, async () => {
  const { out } = await shell(String.raw`tqdm --exec -- printf '%s|' $'%\xe9\n' '$x "' | od -An -c | tr -d ' '`);
  assert.equal(out, '%351\\n|$x"|\n');
});

test("--tee fails if its copy can't be written", LINUX, async () => {
  assert.equal((await shell("seq 3 | tqdm --tee 2>/dev/full; echo $?")).out, "1\n2\n3\n1\n");
});

test("a total from the pattern beats a measured one that comes later", async () => {
  const job = "echo 1/7 | tqdm --total @a --regex '(?<n>.)/(?<total>.)' --display json";
  assert.deepEqual(ending(await shell(`seq 100 >a; ${job}`)), [1, 7, "done"]);
});

test("thousands of files pass as through cat, with a pipe, a missing file and the output among them", async () => {
  const files = "small/a* - missing small/b* out small small/c*";
  const { out, err, records } = await shell(
    `mkdir small; seq 200000 | split -a 3 -l 100 - small/; : >small/bzz; : >out
    { await_text 'worker is ready' log; echo piped; } | tqdm --bytes --display json --log debug ${files} >>out 2>log
    echo $?; cat log >&2; echo piped | cat small/a* - small/b* small/c* | cmp - out && wc -c <out`,
  );
  assert.equal(out, `1\n${records.at(-1).n}\n`);
  assert.deepEqual(err.match(/(?<=can't read ")\w+/g), ["missing", "out", "small"]);
  assert.match(err, /in the worker/);
});
