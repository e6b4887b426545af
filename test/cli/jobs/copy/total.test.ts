import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { LINUX, needs, shell } from "../../../helpers/shell.js";
import { ON_TERMINAL, terminal } from "../../../helpers/tmux.js";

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

const JSON_METER = "tqdm --null --display json";
const endOf = ({ records }) => [records.at(-1).n, records.at(-1).total];

describe("totals", { concurrency: 4 }, () => {
  for (const [writer, flags, total] of [
    ["seq 20", "--rate_limit 9", 20],
    ["seq 22000", "", 22_000],
    ["seq 22000", "--update", 242_011_000],
    ["head -c 131072 /dev/zero", "--bytes --initial 5", 131_077],
  ]) {
    test(`an input that has ended while a write waits is the total: ${writer} ${flags}`, LINUX, async () => {
      const meter = `tqdm ${flags} --display json 2> >(tee log >&2)`;
      const result = await shell(`${writer} | ${meter} | { await_text '"total":[1-9]' log; cmp - <(${writer}); }`);
      assert.deepEqual([result.status, ...endOf(result)], [0, total, total]);
      assert.ok(result.records.some((record) => record.total === total && record.n < total));
    });
  }

  test("the bar follows a loop over a short list", ON_TERMINAL, async (t) => {
    await terminal(t, "seq 20 | tqdm | { read; read; gate end; }").shows(/10%.* 2\/20 /);
  });

  test("an input that ends before --stop_at is the total", ON_TERMINAL, async (t) => {
    await terminal(t, "seq 20 | tqdm --stop_at 100 | { read; read; gate end; }").shows(/10%.* 2\/20 /);
  });

  test("with no slow reader there is no total", async () => {
    assert.deepEqual(endOf(await shell("seq 20 | tqdm --display json | cat")), [20, null]);
  });

  for (const [writer, size] of [
    ["tar -cf - a b", 10_240],
    ["cat a b", 4],
  ]) {
    test(`@ paths that are files: ${writer}`, async () => {
      const result = await shell(`echo 1 | tee a >b; ${writer} | ${JSON_METER} --bytes --total @a --total @b`);
      assert.deepEqual(endOf(result), [size, size]);
    });
  }
});

test("@ paths are an archive even if the first name is too long for its header", async () => {
  const name = "x".repeat(120);
  const meter = `${JSON_METER} --bytes --total @${name} --total @b`;
  assert.deepEqual(endOf(await shell(`echo 1 | tee ${name} >b; tar -cf - ${name} b | ${meter}`)), [10_240, 10_240]);
});
