// Rates, totals and gauges that stay true, and advice for pv's users that runs.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { LINUX, needs, ROOT, shell, start, until } from "../helpers/shell.js";

describe("totals", { concurrency: 3, ...LINUX }, () => {
  const FILES = "mkdir a b; seq 9999 | tee a/f f >b/f; ln a/f b/link";
  for (const [job, total] of [
    ["tar -cf - a b f | tqdm --bytes --total @a --total @b --total @f"],
    ["tar -cvf x.tar a b | tqdm --total @a --total @b"],
    ["cat f a/f | tqdm --total @f --total @a/f"],
    ["cat f | tqdm --total @a/f --total 7 --total @f"],
    ["cat f | tqdm --total @f --total 5 --total 7", 7],
  ]) {
    test(job, async () => {
      const last = (await shell(`${FILES}; ${job} --null --display json`)).records.at(-1);
      assert.equal(last.total, total ?? last.n);
    });
  }

  test("a folder that can't be read whole gives a warning and no total", needs("setpriv"), async () => {
    const asUser = process.getuid() === 0 ? "setpriv --bounding-set=-all --inh-caps=-all" : "";
    const { frames, status } = await shell(
      `mkdir -p d/e; chmod 0 d/e; echo | ${asUser} tqdm --bytes --null --total @d; chmod 700 d/e`,
    );
    assert.deepEqual([status, frames.length], [0, 2]);
    assert.match(frames.join("\n"), /^tqdm: there is no total, .* "d\/e": permission denied.*\n1\.00B /);
  });

  test("a folder that the job removes gives the true total or none", async () => {
    const job = "mkdir -p t/{a,b,c}; touch t/{a,b,c}/{1..3000}; rm -rv t | tqdm --null --total @t --display json";
    assert.ok((await shell(job)).records.every(({ total }) => total === null || total === 9004));
  });
});

test("a pattern with only a label counts bytes", async () => {
  const job = String.raw`{ echo table a; seq 99; echo table b; } >f; tqdm --bytes --regex 'table (?<desc>\w)' f --display json | wc -c`;
  const { out, records } = await shell(job);
  const { desc, n, total } = records.at(-1);
  assert.deepEqual([desc, n, total], ["b", Number(out), Number(out)]);
});

test("a report shows before its line ends", async () => {
  const run = start(String.raw`tqdm --null --regex '(?<n>\d+)%' --display json`);
  run.child.stdin.write("\r40%");
  await until(() => run.err.includes('"n":40'));
  run.child.stdin.end("\r90%");
  assert.equal((await run.ended).records.at(-1).n, 90);
});

test("a log line says which side a stalled job waits for", async () => {
  const { err } = await shell("await_text 'waiting for input' log | tqdm --maxinterval 1 2>log; cat log >&2");
  assert.match(err, /, waiting for input\]\n/);
});

describe("--display percent", { concurrency: 3 }, () => {
  const GAUGE = "tqdm --total 4 --display percent --null 2>log";
  for (const [job, numbers] of [
    [`{ seq 2; await_text 50 log; seq 5; await_text 99 log; } | ${GAUGE}`, "0 50 99 100"],
    [`${GAUGE} --exec -- sh -c 'seq 4; exit 1'`, "0 99"],
    ["seq 4 | tqdm --display percent --null 2>log", "0 100"],
  ]) {
    test(job, async () => assert.equal((await shell(`${job}; echo $(cat log)`)).out, `${numbers}\n`));
  }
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
