// How much of its input a command has read. Each command is held halfway by a reader that waits for the test.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { LINUX, needs, shell } from "../helpers/shell.js";
import { TMUX, terminal } from "../helpers/tmux.js";

const MIB = 2 ** 20;
const FILES = "mkdir -p d/e g; for f in a b d/c d/e/f g/h; do head -c 2M /dev/urandom >$f; done";
const METER = "tqdm --display json --exec --";
/** Takes a little at a time until the bar has shown the guess, and then the rest. */
const reader = (size) =>
  `{ until grep -qs '"guess":${size}' log; do [ "$(head -c 64K | wc -c)" = 0 ] && break; sleep .15; done; cat >/dev/null; }`;
const SLOWLY = "while [ $(head -c 256K | wc -c) != 0 ]; do sleep .1; done";
const readings = (records) => records.filter(({ unit }) => unit === "B");

describe("what a command has read", { concurrency: 3, ...LINUX }, () => {
  for (const [command, size] of [
    ["gzip -1 -c a b", 4 * MIB],
    ["gzip -1 <a", 2 * MIB],
    ["dd if=a status=none", 2 * MIB],
    ["tar -cf - d g", 6 * MIB],
    ["tar -cf - -C d .", 4 * MIB],
    ["tar -cf - -Cd .", 4 * MIB],
    ["tar -cf - --exclude=a --exclude b d", 4 * MIB],
    ["tar -cf - -C d e", 2 * MIB],
    ["sh -c 'cd d; tar -czf - e c'", 4 * MIB],
    ["sh -c 'cat a b | cat'", 4 * MIB],
    ["sh -c 'exec 3>g/out; cat a g 2>/dev/null'", 2 * MIB],
    ["sh job b", 2 * MIB],
    ["sh -c 'ln d/c g/link; exec tar -cf - d g'", 6 * MIB],
    ["sh -c 'for n in $(seq 300); do mkdir x$n; done; mv b x300; exec tar -cf - a x*'", 4 * MIB],
  ]) {
    test(command, async () => {
      const job = `{ echo 'cat $1; exit'; yes '#' | head -c 2M; } >job`;
      const { records } = await shell(`${FILES}; ${job}; ${METER} ${command} 2>log | ${reader(size)}; cat log >&2`);
      const running = readings(records).filter(({ status }) => status === "running");
      assert.equal(running.at(-1).guess, size);
      assert.ok(running.every(({ n, total, guess }) => total === null && n <= guess && guess <= size));
      assert.ok(running[0].n < size * 0.75);
      assert.deepEqual([new Set(records.map(({ id }) => id)).size, records.at(-1).guess], [1, undefined]);
    });
  }

  test("a target folder is no input", needs("rsync"), async () => {
    const { records } = await shell(`${FILES}; ${METER} rsync -a --bwlimit 2M d g`);
    assert.deepEqual([...new Set(readings(records).flatMap(({ guess }) => guess ?? []))], [4 * MIB]);
  });

  for (const [how, command] of [
    ["slowly", `sh -c 'cat a; await_text rea[d], log'`],
    ["at once", `node -e 'fs.readFileSync("a"); child_process.execSync("await_text rea[d], log")' a`],
  ]) {
    test(`a command that goes on after reading ${how} says so, and has no figure`, async () => {
      // The last part waits until tqdm has seen the rest, however seldom a busy machine lets it look.
      const inTwoParts = String.raw`{ head -c 1792K; await_text '"n":\(19\|20\)[0-9]\{5\}' log; cat; } >/dev/null`;
      const { records } = await shell(`${FILES}; ${METER} ${command} 2>log | ${inTwoParts}; cat log >&2`);
      const { n, remaining, fraction } = records.find(({ postfix }) => postfix === "all read, still working");
      // The few bytes of the script that waits may be counted too.
      assert.deepEqual([Math.floor(n / 65_536) * 65_536, remaining, fraction], [2 * MIB, null, null]);
    });
  }

  test("a reader that stops early isn't credited with the rest", async () => {
    const { records } = await shell(`head -c 50M /dev/zero >a; ${METER} sh -c 'head -c 3M a; sleep 1' | ${SLOWLY}`);
    assert.ok(readings(records).length > 0 && readings(records).every(({ n }) => n < 4 * MIB));
  });

  test("a loop over commands becomes a counter", async () => {
    const { records } = await shell(`${FILES}; ${METER} sh -c 'for f in a b d/c g/h; do cat $f; done' | ${SLOWLY}`);
    const { n, guess } = readings(records).at(-2);
    assert.deepEqual([n > 4 * MIB, guess], [true, undefined]);
  });

  test("a small input gives no figure", async () => {
    const { records } = await shell(`head -c 900K /dev/zero >a; ${METER} cat a | ${SLOWLY}`);
    assert.deepEqual([readings(records), records.filter(({ basis }) => basis)], [[], []]);
  });

  test("a descendant's own bar comes first", async () => {
    const inner = "tqdm --bytes --null --rate_limit 100k a";
    const { records } = await shell(
      `${FILES}; ${METER} ${inner} 2> >(tee log >&2) & await_text '"fraction":0\\.' log; kill $!; wait $!`,
    );
    assert.equal(records.findLast(({ fraction, status }) => fraction && status === "running").basis, "inner bar");
  });

  test("on a terminal too", TMUX, async (t) => {
    const inner = "tqdm --desc inner --bytes --null --rate_limit 1k --total 20k /dev/zero";
    await terminal(t, `tqdm --desc job -x ${inner}`).shows(/^job: +~\d+%.*, inner bar\]\ninner: .*$/m);
  });

  test("with no evidence, the row says what the job is doing", TMUX, async (t) => {
    const screen = terminal(t, "tqdm --timeout 20 -x dd if=/dev/zero of=/dev/null bs=512");
    await screen.shows(/dd: 00:\d\d, read \S+B\/s, write \S+B\/s, CPU \d+%$/);
  });

  test("--pid shows the sum above the single files", TMUX, async (t) => {
    const job = `${FILES}; mkfifo p; while head -c 64K >/dev/null; do sleep .2; done <p & cat a b >p & tqdm --pid $!`;
    await terminal(t, job).shows(/^read: +~ ?\d+%.*\/~4\.00M .*\na: +\d+%.*\/2\.00M /);
  });

  for (const [flags, row] of [
    ["", /^cat: +~\d+%\|.*\| \[00:\d\d<~\d\d:\d\d, input read\]$/m],
    ["--bytes", /^cat: +~\d+%\|.*\| \S+B \[00:\d\d<~\d\d:\d\d, \S+B\/s, input read\]$/m],
  ]) {
    test(`it is the figure of the command's one row: ${flags}`, TMUX, async (t) => {
      const job = `${FILES}; tqdm ${flags} -x cat a | while head -c 64K >/dev/null; do sleep .2; done`;
      assert.equal((await terminal(t, job).shows(row)).filter(Boolean).length, 1);
    });
  }
});
