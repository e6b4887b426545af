import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { LINUX, shell } from "../helpers/shell.js";

const withStore = (script) => shell(`export XDG_STATE_HOME=$PWD/state; ${script}`);

describe("--remember", { concurrency: 3 }, () => {
  test("gives a second copy a guess", async () => {
    const copy = "seq 50 | tqdm --null --remember ../job";
    const { records, out } = await withStore(`${copy} --display none; ${copy} --display json; find state -type f`);
    assert.deepEqual([records[0].total, records[0].guess, out], [null, 50, "state/tqdm/%2E.%2Fjob.json\n"]);
  });

  test("leaves a whole store after many runs at once", async () => {
    const { out, err } = await withStore(
      "for n in 1 2 3 4 5 6; do seq 9 | tqdm --null --disable --remember job & done; wait; cat state/tqdm/*; ls -A state/tqdm >&2",
    );
    assert.deepEqual([JSON.parse(out).version, err], [1, "job.json\n"]);
  });

  test("costs one warning where no store can be made", LINUX, async () => {
    const { status, out, err } = await shell("seq 2 | XDG_STATE_HOME=/proc/none tqdm --disable --remember job");
    assert.deepEqual([status, out], [0, "1\n2\n"]);
    assert.match(err, /^tqdm: the store .* can't be written: .*\n$/);
  });
});

describe("a command's history", { concurrency: 4, ...LINUX }, () => {
  const JOB = "sh -c 'for n in $(seq 11); do seq 999; sleep .2; done' hunter2";
  const QUIET = "tqdm --display none";
  const WATCHED = "tqdm --display json";
  const bases = ({ records }) => [
    ...new Set(records.filter(({ status }) => status === "running").map(({ basis }) => basis)),
  ];
  const FILES = "find state -type f 2>&- | wc -l";

  test("needs no flag, survives --bytes and a date, and stores no argument", async () => {
    const result =
      await withStore(`${QUIET} -x ${JOB} 2026-01-31 >/dev/null; ${WATCHED} --bytes --null -x ${JOB} 2026-02-01
      grep -rl hunter2 state; grep -rl seq state/tqdm/commands; stat -c %a state/tqdm/commands state/tqdm/commands/*`);
    assert.deepEqual([bases(result), result.out], [[null, "earlier runs"], "700\n600\n600\n"]);
    assert.equal(result.records.at(-1).fraction, 1);
  });

  test("is another in another folder, unless --remember names it", async () => {
    const twice = (flags) => withStore(`${QUIET} ${flags} -x sleep 2.1; mkdir d; cd d; ${WATCHED} ${flags} -x sleep 1`);
    const [plain, named] = await Promise.all([twice(""), twice("--remember job")]);
    assert.deepEqual([bases(plain), bases(named)], [[null], [null, "earlier runs"]]);
    assert.ok(named.records.at(-1).total >= 2.1);
  });

  for (const [name, job] of [
    ["a short run", "tqdm -x sleep .3"],
    ["a failed run", "tqdm -x sh -c 'sleep 2.1; false'"],
    ["a run that was stopped early", "tqdm --stop_at 1 -x sh -c 'sleep 2.1; yes' >/dev/null"],
    ["--history false", "tqdm --history false --remember job -x sleep 2.1"],
    ["TQDM_HISTORY=false", "TQDM_HISTORY=false tqdm -x sleep 2.1"],
  ]) {
    test(`keeps nothing of ${name}`, async () => {
      assert.equal(
        (await withStore(`${job}; ${FILES.replace("state", "state/tqdm/commands state/tqdm/job.json")}`)).out,
        "0\n",
      );
    });
  }

  test("loses none of several jobs that end at once", async () => {
    const all = "for n in 1 2 3 4 5; do tqdm --disable -x sleep 2.1 0.00$n & done; wait";
    assert.equal((await withStore(`${all}; ${all}; ls state/tqdm/commands | wc -l`)).out, "6\n");
  });

  test("opens a name that an earlier release has stored, and keeps its runs", async () => {
    const runs = "[[[0,0],[3,0]]]";
    const result =
      await withStore(`mkdir -p state/tqdm; echo '{"version":1,"unit":"s","runs":${runs}}' >state/tqdm/job.json
      ${WATCHED} --remember job -x sleep 2.1; cat state/tqdm/job.json`);
    const stored = JSON.parse(result.out);
    assert.deepEqual([result.records.at(-1).total, JSON.stringify(stored.runs), stored.traces.length], [3, runs, 1]);
  });

  test("silently does without a home, unless --remember asks for it", async () => {
    const run = (home, flags) => shell(`unset XDG_STATE_HOME; HOME=${home} tqdm --disable ${flags} -x sleep 2.1; ls`);
    const [unasked, asked] = await Promise.all([run("$PWD/missing", ""), run("/proc/none", "--remember job")]);
    assert.deepEqual([unasked.status, unasked.out, unasked.err], [0, "", ""]);
    assert.match(asked.err, /^tqdm: the store .* can't be written: .*\n$/);
  });
});
