import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { describe, test } from "node:test";
import { throughWorker, WITHOUT_KOFFI } from "../../../helpers/copy.js";
import { folder, LINUX, recordsIn, shell, start, until } from "../../../helpers/shell.js";
import { ON_TERMINAL, terminal } from "../../../helpers/tmux.js";

/** Lines of 8 bytes that each hold the number 2: 4.8 MB. */
const LINES = "0000002\n".repeat(600_000);

describe("the count is exactly what the reader has taken", { concurrency: 3 }, () => {
  for (const [where, writer, bytes] of [
    ["on the main thread", "{ cat in; gate end; }", 100_003],
    ["in the worker", `{ ${throughWorker("in")}; gate end; }`, 10_000_003],
    ["in the worker, while the input is silent", `{ ${throughWorker("in")}; gate end; }`, 3 * LINES.length - 13],
  ]) {
    const lines = Math.floor(bytes / 8);
    for (const [flags, count] of [
      ["--bytes", bytes],
      ["--bytes --zero_copy", bytes],
      ["", lines],
      ["--update", 2 * lines],
      ...(bytes < 1e6 ? ["--regex 2", "--rate_limit 1e9"].map((flag) => [flag, lines]) : []),
    ]) {
      test(`${where}: ${flags || "lines"}`, LINUX, async () => {
        const meter = `tqdm ${flags} --display json --log debug 2> >(tee log >&2)`;
        const reader = `{ head -c ${bytes}; gate end; cat; }`;
        const run = start(`${writer} | ${meter} | ${reader} | uniq`, { cwd: folder({ in: LINES }) });
        const counts = () => recordsIn(run.err).map(({ n }) => n);
        await until(
          () => counts().filter((n) => n === count).length > 1,
          () => `${count} in ${counts()}`,
        );
        assert.equal(Math.max(...counts()), count);
        writeFileSync(`${run.cwd}/end.open`, "");
        assert.equal((await run.ended).out, "0000002\n");
      });
    }
  }
});

test("off a terminal, tqdm exits before the reader reads", async () => {
  const { out, last } = await shell("{ seq 5 | tqdm; touch ended.open; } | { read -r n; gate ended; wc -l; }");
  assert.deepEqual([out.trim(), last.slice(0, 3)], ["4", "5it"]);
});

describe("on a terminal", { concurrency: 2 }, () => {
  const METER = "tqdm --bar_format '{n} {status}'";

  test("the bar follows a loop to its end", ON_TERMINAL, async (t) => {
    const screen = terminal(t, `seq 3 | ${METER} | while read n; do gate $n; done; echo end`);
    await screen.shows(/^1 running$/);
    screen.open("1");
    await screen.shows(/^2 running$/);
    for (const gate of "23") screen.open(gate);
    await screen.shows(/^3 done\nend$/);
  });

  test("a reader that leaves ends the wait with status 0", ON_TERMINAL, async (t) => {
    const screen = terminal(t, `seq 9 | ${METER} | { read n; gate go; }; echo status \${PIPESTATUS[1]}`);
    await screen.shows(/^1 running$/);
    screen.open("go");
    await screen.shows(/^1 cancelled\nstatus 0$/);
  });

  test("a reader that takes nothing isn't waited for", ON_TERMINAL, async (t) => {
    await terminal(t, `exec 3< <(seq 5 | ${METER}); wait $!; wc -l <&3`).shows(/^5 done\n5$/);
  });

  for (const script of [
    `gate end & exec 3< <(seq 5 | ${METER}); read n <&3; wait $!`,
    `exec < <(seq 5 | ${METER}); read n; job=$!; gate end & wait $job`,
    `exec 3< <(seq 5 | ${METER}); job=$!; read n <&3; gate end <&3 & exec 3<&-; wait $job`,
    `seq 5 | ${METER} | { read n; sleep 1; setsid -f gate end; }`,
    `mkfifo p; { read n; gate end; } <p & seq 5 | ${METER} >p`,
    `exec 3> >(read n; gate end); seq 5 | ${METER} >&3`,
    `{ seq 5 | ${METER}; touch go.open; } | { read n; gate go; }`,
  ]) {
    test(`no script is held up: ${script}`, ON_TERMINAL, async (t) => {
      await terminal(t, `${script}; echo end`).shows(/^5 done\nend$/);
    });
  }

  test("the next stage of the pipeline is followed through a slow step", ON_TERMINAL, async (t) => {
    const screen = terminal(t, "seq 3 | tqdm --bar_format '{n} {status} {elapsed}' | while read n; do gate $n; done");
    await screen.shows(/^1 running 00:0[3-9]$/);
  });

  test("a reader that started tqdm is followed while it keeps reading", ON_TERMINAL, async (t) => {
    await terminal(t, `while read n; do sleep .4; done < <(seq 99 | ${METER})`).shows(/^(?:[89]|1\d) running$/);
  });

  test("without koffi, nothing is waited for", ON_TERMINAL, async (t) => {
    await terminal(t, `seq 5 | ${METER} | { read n; gate end; }`, { env: WITHOUT_KOFFI }).shows(/^5 done$/);
  });
});
