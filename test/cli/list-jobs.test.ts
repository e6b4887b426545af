import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { encodeEntry } from "../../src/job-list/entry.js";
import { entryOf, user } from "../helpers/jobs.js";
import { LINUX, until } from "../helpers/shell.js";

const outcomes = (jobs) => jobs.map(({ desc, status, exit }) => [desc, status, exit]);

describe("--jobs", { concurrency: 4, ...LINUX }, () => {
  test("a pipe is listed while it runs, and afterwards only with --remember", async () => {
    const me = user();
    const run = me.start(`{ seq 3; gate end; } | tqdm --desc plain --total 12 | tqdm --remember kept`);
    const { status, n, pid, folder, exit } = await me.listed("plain");
    assert.deepEqual([status, n, folder, exit], ["running", 3, me.cwd, null]);
    assert.match(readFileSync(`/proc/${pid}/cmdline`, "utf8"), /plain/);
    assert.match((await me.shell("tqdm --jobs plain")).out, /^STARTED.*\n.* plain +25%.* 3it +~\n$/);
    await me.listed("kept");
    await me.shell("touch end.open");
    assert.equal((await run.ended).out, "1\n2\n3\n");
    assert.deepEqual(outcomes(await me.jobs()), [["kept", "done", 0]]);
  });

  test("a quick job touches no disk unless it is a command that failed", async () => {
    const me = user();
    await me.shell("seq 3 | tqdm; tqdm missing; tqdm -x true; tqdm --history false -x false");
    assert.deepEqual(readdirSync(me.cwd), []);
    await me.shell("tqdm -x sh -c 'exit 3' secret; tqdm --desc cut -x sh -c 'kill $$'; tqdm -x nowhere");
    assert.deepEqual(outcomes(await me.jobs()), [
      ["sh", "failed", 3],
      ["cut", "failed", 143],
      ["nowhere", "failed", 127],
    ]);
    assert.equal(statSync(me.jobsFolder).mode & 0o777, 0o700);
    for (const path of readdirSync(me.jobsFolder).map((name) => join(me.jobsFolder, name))) {
      assert.equal(statSync(path).mode & 0o777, 0o600);
      assert.doesNotMatch(readFileSync(path, "utf8"), /secret/);
    }
  });

  test("a job with cron's environment is found, has failed once it is killed, and has a usual time", async () => {
    const me = user({ XDG_STATE_HOME: "/nonexistent" });
    const line = "env -i HOME=$HOME PATH=$PATH tqdm --desc night -x gate end";
    const first = me.start(line);
    await me.listed("night");
    await me.shell("touch end.open");
    await first.ended;
    const second = me.start(`rm end.open; ${line}`);
    const { pid } = await until(async () => (await me.jobs())[1]);
    process.kill(pid, "SIGKILL");
    await me.shell("touch end.open");
    await second.ended;
    assert.match((await me.shell("tqdm --jobs")).out, /night +done +[\d:]+ +~\n.*failed \(killed\) +[\d:]+ +[\d:]+ +~/);
  });

  test("jobs that end at once are all kept, the oldest go, and damage costs only itself", async () => {
    const me = user();
    mkdirSync(me.jobsFolder, { recursive: true });
    const pathOf = (age) => join(me.jobsFolder, `${1e12 + age}-1-a.json`);
    for (let age = 0; age < 1000; age++) writeFileSync(pathOf(age), encodeEntry(entryOf({ startedAt: 1e12 + age })));
    writeFileSync(pathOf(0), encodeEntry(entryOf({ writtenAt: Date.now() + 1e6 }, { status: "running" })));
    writeFileSync(pathOf(500), '{"tqdm":1,');
    await me.shell(`rm ${pathOf(501)}; mkfifo ${pathOf(501)}; for n in 1 2 3 4; do tqdm -x false & done; wait`);
    assert.deepEqual(
      [0, 3, 4].map((age) => existsSync(pathOf(age))),
      [true, false, true],
    );
    assert.deepEqual([(await me.jobs("false")).length, (await me.jobs()).length], [4, 999]);
  });

  test("a list that can't be written costs the job nothing", async () => {
    const { out, status, err } = await user({ XDG_STATE_HOME: "/proc/none" }).shell("tqdm -x sh -c 'echo a; exit 3'");
    assert.deepEqual([out, status], ["a\n", 3]);
    assert.doesNotMatch(err, /^tqdm: /m);
  });

  test("a job that fails before its command starts is listed", async () => {
    const me = user();
    await me.shell("tqdm --output gone/dump -x echo; tqdm --total @gone -x echo");
    assert.deepEqual(outcomes(await me.jobs()), [
      ["echo", "failed", 1],
      ["echo", "failed", 2],
    ]);
  });

  test("with no such job, stdout is empty", async () => {
    const { out, status, err } = await user().shell("tqdm --jobs nightly");
    assert.deepEqual([out, status], ["", 0]);
    assert.match(err, /no job has the label "nightly"/);
  });

  test("with an option of a copy it is a mistake, and the data passes", async () => {
    const { out, status, err } = await user().shell("seq 2 | tqdm --bytes --jobs 4");
    assert.deepEqual([out, status], ["1\n2\n", 2]);
    assert.match(err, /--jobs only lists jobs/);
  });
});
