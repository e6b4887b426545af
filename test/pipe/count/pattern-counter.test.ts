// Rates, totals and gauges that stay true, and advice for pv's users that runs.
import assert from "node:assert/strict";
import { test } from "node:test";
import { shell, start, until } from "../../helpers/shell.js";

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

for (const [input, flags, expected] of [
  [String.raw`start\nframe 3 of 8\rframe 6 of 8\r`, String.raw`'frame (?<n>\d+) of (?<total>\d+)'`, { n: 6, total: 8 }],
  [String.raw`ok a\r\nskip\r\nok b`, "'^(ok|$)'", { n: 2, total: null }],
  [
    String.raw`got 1.5M a\ngot 512k b\033\n`,
    String.raw`'got (?P<n>\S+) (?<desc>.*)' --update --bytes`,
    { n: 2097152, desc: "b\\x1b" },
  ],
  [
    String.raw`length 01:40\nat 00:01:23.4\nat N/A\n`,
    String.raw`'length (?<total>\S+)|at (?<n>\S+)'`,
    { n: 83.4, total: 100 },
  ],
]) {
  test(`--regex ${flags}`, async () => {
    const { records, status } = await shell(
      `printf '${input}' >in; tqdm --display json --regex ${flags} <in | cmp - in`,
    );
    assert.deepEqual([status, records.at(-1)], [0, { ...records.at(-1), ...expected }]);
  });
}

test("a runaway pattern is dropped while the data flows on", async () => {
  const { out, err, status } = await shell(
    "(echo aa; printf 'a%.0s' $(seq 60); echo '!'; seq 99999) | tqdm --regex '^(a+)+$' | wc -l",
  );
  assert.deepEqual([out, status, err.match(/is dropped/g).length], ["100001\n", 0, 1]);
  assert.match(err, /\n1it /);
});
