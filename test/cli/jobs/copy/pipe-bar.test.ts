// What the command does as time passes. These tests mostly wait, so they run together.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { READER_THROUGH_WORKER, throughWorker } from "../../../helpers/copy.js";
import { folder, shell, start, until } from "../../../helpers/shell.js";
import { TMUX, terminal } from "../../../helpers/tmux.js";

test("a log line says which side a stalled job waits for", async () => {
  const { err } = await shell("await_text 'waiting for input' log | tqdm --maxinterval 1 2>log; cat log >&2");
  assert.match(err, /, waiting for input\]\n/);
});

describe("waiting", { concurrency: 4 }, () => {
  test("a stall of five seconds names its side", TMUX, async (t) => {
    await terminal(t, "yes | tqdm | gate end").shows(/\[00:(0[5-9]|[1-9]\d).*, waiting for output\]$/);
  });

  test("a sparkline shows a stall", TMUX, async (t) => {
    await terminal(t, "(seq 5; gate end) | tqdm --null --bar_format '<{sparkline}>'").shows(/^< *█▁{3,}>$/);
  });

  test("--wait leaves a prompt alone until the first byte", TMUX, async (t) => {
    const screen = terminal(
      t,
      "(printf 'Password: ' >&2; sleep 2; printf x >&2; gate go; echo >&2; seq 3) | tqdm --wait --null",
    );
    await screen.shows(/^Password: x$/);
    screen.open("go");
    await screen.shows(/^Password: x\n3it \[00:00,/);
  });

  for (const [input, flags, total] of [
    ["head -c 3000 /dev/zero", "--bytes --rate_limit 2000", 3000],
    ["seq 30", "--rate_limit 20/s", 30],
    ["yes no | head -999; seq 30", "--regex [0-9] --rate_limit 20", 30],
    ["yes 50 | head -30", "--update --rate_limit 1k", 1500],
  ]) {
    // A busy machine only slows a copy, so this can check one side. The limiter's own tests check both.
    test(`the count never runs ahead of ${flags}, even after a pause`, async () => {
      const { records } = await shell(`(sleep 1; ${input}) | tqdm ${flags} --wait --null --display json`);
      assert.equal(records.at(-1).n, total);
      assert.ok(records.at(-1).elapsed >= 1.45, `took ${records.at(-1).elapsed}`);
      for (const { n, elapsed } of records) assert.ok(n <= (total / 1.5) * (elapsed + 0.25), `${n} at ${elapsed}`);
    });
  }

  for (const [thread, writer, reader] of [
    ["the main thread", "seq 99999", "head -c 500000"],
    ["the worker", throughWorker("zeros"), READER_THROUGH_WORKER],
  ]) {
    for (const flag of ["--bytes", ""]) {
      const meter = `tqdm ${flag} --stats --mininterval .1 --bar_format {waiting} --log debug 2>log`;
      for (const [side, script] of [
        ["input", `(${writer}; touch passed; cat) | ${meter} >/dev/null`],
        ["output", `exec 3<&0; yes | ${meter} | (${reader}; touch passed; cat <&3) >/dev/null`],
      ]) {
        test(`a wait for ${side} is put down to that side, on ${thread} ${flag}`, async () => {
          const run = start(script, { cwd: folder({ log: "", zeros: Buffer.alloc(5e6) }) });
          const log = () => readFileSync(`${run.cwd}/log`, "utf8");
          const share = () => Number([...log().matchAll(new RegExp(`${side} (\\d+)%`, "g"))].at(-1)?.[1]);
          await until(() => existsSync(`${run.cwd}/passed`));
          const length = log().length;
          await until(() => log().length > length && share() >= 70, log);
          run.child.stdin.end();
          await run.ended;
          assert.match(log(), /\n\S+ in [\d.]+ s; min \S+, mean \S+, max \S+; waiting for input \d+%, output \d+%\n$/);
        });
      }
    }
  }
});
