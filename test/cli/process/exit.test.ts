import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { READER_THROUGH_WORKER, throughWorker, WITHOUT_KOFFI } from "../../helpers/copy.js";
import { folder, LINUX, needs, recordsIn, shell, start, until } from "../../helpers/shell.js";

for (const [state, redirection] of [
  ["closed", "2>&-"],
  ["full", "2>/dev/full"],
  ["left by its reader", "2> >(head -c1 >/dev/null)"],
  ["never read", "2<>stuck"],
]) {
  test(`the copy goes on when stderr is ${state}`, LINUX, async () => {
    const flags = "--display json --mininterval 0 --buf_size 100";
    const { out } = await shell(
      `mkfifo stuck; seq 30000 | tqdm ${flags} ${redirection} | wc -l; echo \${PIPESTATUS[1]}`,
    );
    assert.equal(out, "30000\n0\n");
  });
}

test("--tee copies to stderr too", async () => {
  const { out, err } = await shell("printf 'one\\ntwo' | tqdm --tee");
  assert.equal(out, "one\ntwo");
  assert.match(err, /^one\ntwo\n2it /);
});

for (const [thread, flags, reader] of [
  ["the main thread", "", "head -c 1"],
  ["the worker", "--bytes", READER_THROUGH_WORKER],
  ["the worker", "--bytes --zero_copy", READER_THROUGH_WORKER],
  ["the worker", "", READER_THROUGH_WORKER],
]) {
  test(`when the reader leaves ${thread}, it dies quietly by SIGPIPE ${flags}`, async () => {
    const { out, err } = await shell(
      `yes | tqdm ${flags} --log debug 2>log | { ${reader}; } >/dev/null; echo \${PIPESTATUS[1]}; cat log >&2`,
    );
    assert.equal(out, "141\n");
    assert.doesNotMatch(err.replace(/^tqdm: .*worker is ready\n/m, ""), /tqdm:|Error/);
  });
}

test("other faults get one line and status 1", LINUX, async () => {
  for (const [script, message] of [
    ["seq 99999 | tqdm >/dev/full", /^tqdm: can't write the output: no space/],
    ["tqdm --display none < .", /^tqdm: can't read the input: it is a directory/],
  ]) {
    const { status, last } = await shell(script);
    assert.equal(status, 1);
    assert.match(last, message);
  }
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  for (const [blocked, redirection, least] of [
    ["reading", "", 0],
    ["writing", "</dev/zero > >(head -c 1 >/dev/null; exec cat 4<&0 <&3 >/dev/null 2>&-)", 1],
    ["in the worker", `--log debug < <(${throughWorker("zeros")}; exec cat 2>&- <&3) >/dev/null`, 15e6],
  ]) {
    test(`${signal} while blocked ${blocked}: a last record, then death by it`, async () => {
      const run = start(`exec 3<&0; exec tqdm --bytes --display json 2>log ${redirection}`, {
        cwd: folder({ log: "", zeros: Buffer.alloc(5e6) }),
      });
      const records = () => recordsIn(readFileSync(`${run.cwd}/log`, "utf8"));
      await until(() => records().filter(({ n }) => n >= least).length >= 2);
      run.child.kill(signal);
      const result = await run.ended;
      assert.deepEqual([result.signal, records().at(-1).status], [signal, "cancelled"]);
    });
  }
}

test("a signal that comes with the end of the input is never a finished copy", async () => {
  // The meter is stopped while both arrive, so it finds them together.
  for (const job of ["--bytes", "--collect --progress_file p"]) {
    const runs = Array.from({ length: 4 }, () => start(`exec tqdm ${job} --display json`));
    for (const run of runs) {
      await until(() => recordsIn(run.err).length > 0);
      run.child.kill("SIGSTOP");
      run.child.kill("SIGINT");
      await once(run.child.stdin.end(), "close");
      run.child.kill("SIGCONT");
      const { signal, records } = await run.ended;
      assert.deepEqual([signal, records.at(-1).status], ["SIGINT", "cancelled"]);
    }
  }
});

test("a signal while the last frame waits for stderr still ends it by that signal", LINUX, async () => {
  const run = start(
    "mkfifo stuck; exec 2<>stuck; head -c 65536 /dev/zero >&2; exec tqdm --progress_file p --bar_format {n} <<<line",
  );
  await until(() => existsSync(`${run.cwd}/p`) && readFileSync(`${run.cwd}/p`, "utf8") === "1\n");
  run.child.kill("SIGTERM");
  assert.equal((await run.ended).signal, "SIGTERM");
});

test("a full socket on stderr doesn't hold up the exit, even without koffi", needs("python3"), async () => {
  const script = `import socket, subprocess
theirs, ours = socket.socketpair()
try:
    while True: theirs.send(b"." * 4096, socket.MSG_DONTWAIT)
except BlockingIOError: pass
print(subprocess.run(["tqdm", "--display", "json"], input=b"data ", stderr=theirs, timeout=20).returncode)`;
  const { out } = await shell("python3 full.py", { cwd: folder({ "full.py": script }), env: WITHOUT_KOFFI });
  assert.equal(out, "data 0\n");
});

test("a meter that throws costs one warning, and not the copy", async () => {
  const broken =
    "const { repeat } = String.prototype; String.prototype.repeat = function (n) { if (this == '█') throw new Error('broken'); return repeat.call(this, n); };";
  const { out, err, status } = await shell("seq 3 | NODE_OPTIONS='-r ./broken.cjs' tqdm --total 3 --display bar", {
    cwd: folder({ "broken.cjs": broken }),
  });
  assert.deepEqual(
    [out, status, err],
    ["1\n2\n3\n", 0, "tqdm: a display failed, and the job goes on: Error: broken\n"],
  );
});

const WITH_A_THREAD = "--bytes --total @.";

test("no standard descriptor is ever free for a helper thread to take", needs("strace"), async () => {
  const { out, status } = await shell(`echo data | strace -o calls -e trace=close tqdm ${WITH_A_THREAD} && cat calls`);
  assert.equal(status, 0);
  assert.match(out, /^data\nclose\(/);
  assert.doesNotMatch(out, /^close\([012]\)/m);
});

for (const flags of ["--bytes", WITH_A_THREAD]) {
  test(`a write that fails only when the output is closed gives status 1: ${flags}`, needs("strace"), async () => {
    const failing = 'strace -o calls -P "$PWD/out" -e inject=close:error=ENOSPC';
    const { last, status } = await shell(`echo data | ${failing} tqdm ${flags} >out`);
    assert.match(last, /^tqdm: can't write the output: no space/);
    assert.equal(status, 1);
  });
}

test("a quota that is found used up only when the output is closed is named", needs("strace"), async () => {
  const failing = 'strace -o calls -P "$PWD/out" -e inject=close:error=EDQUOT';
  const { last, status } = await shell(`echo data | ${failing} tqdm --bytes >out`);
  assert.match(last, /^tqdm: can't write the output: the disk quota is used up/);
  assert.equal(status, 1);
});
