// A command's stdout as the input of a copy, its stderr as reports, and how it ends.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { LINUX, shell, start, until } from "../../../helpers/shell.js";
import { TMUX, terminal } from "../../../helpers/tmux.js";

const UNIX = { concurrency: 3, skip: process.platform === "win32" };

describe("a command's output", UNIX, () => {
  for (const [job, status, out, n, ending] of [
    ["--total 3 --exec -- seq 3", 0, "1\n2\n3\n", 3, "done"],
    ["--update --null --exec -- seq 4", 0, "", 10, "done"],
    ["--bytes --null --exec -- head -c 50M /dev/zero", 0, "", 50 * 2 ** 20, "done"],
    ["--bytes --exec -- sh -c 'echo a >/dev/stdout; exit 3'", 3, "a\n", 2, "failed"],
    ["--bytes --exec -- sh -c 'echo a; kill -9 $$'", 137, "a\n", 2, "failed"],
    ["--bytes --exec -- no-such-command", 127, "", 0, "failed"],
    ["--stop_at 2 --exec -- yes", 0, "y\ny\n", 2, "done"],
    ["--bytes --exec -- seq 3 >/dev/full", 1, "", 0, "failed"],
    ["--collect --exec -- sh -c 'seq 7 | tqdm --display json --null 2>&1; echo x'", 0, "x\n", 7, "done"],
  ]) {
    test(job, async () => {
      const result = await shell(`tqdm --display json ${job}; exit $?`);
      const last = result.records.at(-1);
      assert.deepEqual([result.status, result.out, last.n, last.status], [status, out, n, ending]);
    });
  }

  test("a reader that leaves gives 141", async () => {
    assert.equal((await shell("tqdm --bytes --exec -- yes | head -1; echo $PIPESTATUS")).out, "y\n141\n");
  });

  test("stays the command's own under variables, and options that only draw", async () => {
    const { status } = await shell("TQDM_TOTAL=5 TQDM_RATE_LIMIT=9 tqdm --desc x --exec -- test -f /dev/stdout >f");
    assert.equal(status, 0);
  });

  test("is counted where there are no named pipes", async () => {
    const { out, last } = await shell("touch f; XDG_RUNTIME_DIR=$PWD/f TMPDIR=$PWD/f tqdm --total 2 --exec -- seq 2");
    assert.deepEqual([out, / 2\/2 /.test(last)], ["1\n2\n", true]);
  });

  test("a signal ends the job even if the reader is stuck", async () => {
    const run = start("mkfifo p; exec 3<>p; exec tqdm --bytes --display json --exec -- yes >p");
    await until(() => run.err.includes("running"));
    run.child.kill("SIGTERM");
    const { signal, records } = await run.ended;
    assert.deepEqual([signal, records.at(-1).status], ["SIGTERM", "cancelled"]);
  });
});

describe("a command's reports", UNIX, () => {
  const METER = String.raw`tqdm --bar_format '{n}/{total}' --regex 'at (?<n>\d+)/(?<total>\d+)' --exec --`;

  test("become the bar, and its other messages and its data pass whole", async () => {
    const messages = String.raw`at 1/9\rwarning\r\n\nat 2/9\033[K\r\nat 3/9\b\berror: \377\nat 4/9`;
    const { out, status } = await shell(
      `${METER} sh -c 'printf "${messages}" >&2; echo data; exit 3' 2>log; s=$?; cat -v log; exit $s`,
    );
    assert.deepEqual([out, status], ["data\nwarning^M\n\nerror: M-^?\n4/9\n", 3]);
  });

  test("leave every byte of other lines alone", async () => {
    const text = String.raw`a\r\n\r\nb\b\b\bc\033[2K\033[1A\r\r\n\n`;
    const job = `${METER.replace("tqdm", "tqdm --disable --log error")} sh -c 'printf "${text}" >&2'`;
    assert.equal((await shell(`${job} 2>log; printf '${text}' | cmp - log`)).status, 0);
  });

  test("on stdout count too, and stay data", async () => {
    const { out, frames } = await shell(`${METER} sh -c 'echo at 5/9; echo hello >&2'`);
    assert.deepEqual([out, frames], ["at 5/9\n", ["hello", "5/9"]]);
  });

  test("on both streams add up", async () => {
    const { last } = await shell(
      "tqdm --null --regex ok --bar_format '{n}' --exec -- sh -c 'echo ok; echo ok >&2; echo ok'",
    );
    assert.equal(last, "3");
  });

  test("don't take along an error that follows on their line", async () => {
    const script = String.raw`printf "\rat 1/9" >&2; await_text 1/9 now; echo fatal >&2`;
    const { frames } = await shell(`${METER.replace("tqdm", "tqdm --progress_file now --delay 60")} sh -c '${script}'`);
    assert.deepEqual(frames, ["fatal"]);
  });

  test("count even if their start was printed as a possible question", async () => {
    const script = 'printf "test ... " >&2; await_text test log; echo ok >&2';
    const { out } = await shell(
      `tqdm --regex 't .* ok$' --bar_format '{n}' --exec -- sh -c '${script}' 2>log; cat log`,
    );
    assert.equal(out, "test ... ok\n1\n");
  });

  test("show before their line ends, and so does a question", TMUX, async (t) => {
    const script = String.raw`printf "\rat 1/9" >&2; gate ask; printf "\nName? " >&2; gate end`;
    const screen = terminal(t, `${METER} sh -c '${script}'`);
    await screen.shows(/^1\/9$/m);
    screen.open("ask");
    await screen.shows(/^Name\?$/m);
  });
});

describe("how a command ends", { concurrency: 3, ...LINUX }, () => {
  test("a real-time signal is a failure", async () => {
    assert.equal((await shell("tqdm --exec -- bash -c 'kill -36 $$'")).status, 164);
  });

  test("its core file is the only one", async () => {
    const job = `python3 -c 'import os; print(os.system("ulimit -c unlimited; exec tqdm --exec -- sh -c \\"ulimit -c 0; kill -ABRT \\\\$\\\\$\\""))'`;
    assert.equal((await shell(job)).out, "6\n");
  });

  test("descriptors from 16 up reach it", async () => {
    const { out } = await shell(
      "tqdm --exec -- bash -c 'echo a >&16; echo b >&17; echo c >&30' 16>f 17>&16 30>&16; cat f",
    );
    assert.equal(out, "a\nb\nc\n");
  });
});
