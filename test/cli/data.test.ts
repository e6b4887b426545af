import assert from "node:assert/strict";
import { before, test } from "node:test";
import { folder, needs, recordsIn, shell, start, until } from "../helpers/shell.js";

const cwd = folder({
  "no-koffi.cjs": `const Module = require("node:module");
    const load = Module._load;
    Module._load = (name, ...rest) => load(name === "koffi" ? "./missing" : name, ...rest);`,
});
const LINUX = { skip: process.platform !== "linux" && "needs Linux" };
const JSON_DEBUG = "--display json --log debug";
// Repeats a file until the worker has had time to take over, however slow the machine.
const untilWorker = (file) => `{ cat ${file}; sleep 1.5; cat ${file} ${file}; }`;

before(() =>
  shell(
    "head -c 20000000 /dev/urandom | sed '1s/^/x/' >random; seq 2000000 >numbers; cat random random random >three",
    { cwd },
  ),
);

for (const [flags, env, path] of [
  ["--bytes", {}, /splice/],
  ["--bytes", { NODE_OPTIONS: "--require ./no-koffi.cjs" }, /blocking reads and writes\n/],
  ["", {}, /tee, grown pipes/],
  ["", { NODE_OPTIONS: "--require ./no-koffi.cjs" }, /blocking reads and writes\n/],
  ["", { NODE_OPTIONS: "--jitless" }, /copied by/],
  ["--update", {}, /grown pipes/],
  ["--delim ab --buf_size 70001", {}, /grown pipes/],
]) {
  test(`binary data is untouched by tqdm ${flags} ${env.NODE_OPTIONS ?? ""}`, LINUX, async () => {
    const { status, err, records, out } = await shell(
      `${untilWorker("random")} | tqdm ${flags} ${JSON_DEBUG} | cmp - three && wc -c <three && grep -ac '' three`,
      { cwd, env },
    );
    assert.equal(status, 0);
    assert.match(err, path);
    const [bytes, lines] = out.split("\n").map(Number);
    if (flags === "--bytes" || flags === "") assert.equal(records.at(-1).n, flags ? bytes : lines);
  });
}

test("a sum carries over to the worker in mid-record", async () => {
  const { records } = await shell(`${untilWorker("numbers")} | tqdm --update --null ${JSON_DEBUG}`, { cwd });
  assert.equal(records.at(-1).n, 3 * 2000001000000);
});

test("where splice is refused, the copy goes on", LINUX, async () => {
  const { status, err } = await shell(
    `: >log; ${untilWorker("random")} | tqdm --bytes --log debug >>log && cmp log three`,
    { cwd },
  );
  assert.equal(status, 0);
  assert.match(err, /copied by blocking/);
});

test("each read is forwarded at once", async () => {
  const run = start("cat | tqdm --update");
  run.child.stdin.write("half a line");
  await until(() => run.out === "half a line");
  run.child.stdin.end();
  assert.equal((await run.ended).status, 0);
});

test("non-blocking descriptors are waited for", needs("python3"), async () => {
  const unblock = `python3 -c 'import os; os.set_blocking(0, False); os.set_blocking(1, False); os.execvp("tqdm", ["tqdm", "--bytes"])'`;
  const { status } = await shell(`(sleep .5; ${untilWorker("random")}) | ${unblock} | (sleep 1; cmp - three)`, { cwd });
  assert.equal(status, 0);
});

test("shared descriptors stay blocking, even once the worker runs", LINUX, async () => {
  const flags = "grep -h flags /proc/self/fdinfo/1 >flags";
  const script = `{ ${untilWorker("random")} | tqdm 2>&1 & sleep 1.2; exec 3>&1; ${flags.replace("/1", "/3")}; wait; } | cat >/dev/null; cat flags`;
  assert.equal(Number.parseInt((await shell(script, { cwd })).out.split(/\s+/)[1], 8) & 0o4000, 0);
});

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

test("memory stays flat on one endless record", needs("/usr/bin/time"), async () => {
  const { out } = await shell("head -c 600000000 /dev/zero | /usr/bin/time -f %M -o kb tqdm --update --null; cat kb");
  assert.ok(Number(out) > 0 && Number(out) < 90 * 1024, out);
});

test("--tee copies to stderr too", async () => {
  const { out, err } = await shell("printf 'one\\ntwo' | tqdm --tee");
  assert.equal(out, "one\ntwo");
  assert.match(err, /^one\ntwo\n2it /);
});

test("when the reader leaves, it dies quietly by SIGPIPE", async () => {
  for (const [flags, bytes] of [
    ["", 1],
    ["--bytes", 900_000_000],
    ["", 900_000_000],
  ]) {
    const { out, err } = await shell(`yes | tqdm ${flags} | head -c ${bytes} >/dev/null; echo \${PIPESTATUS[1]}`);
    assert.equal(out, "141\n");
    assert.doesNotMatch(err, /tqdm:|Error/);
  }
});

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
    ["writing", "</dev/zero 1<>stuck", 1],
    ["in the worker", "< <(head -c 500000000 /dev/zero; exec cat 2>&- <&3) >/dev/null", 5e8],
  ]) {
    test(`${signal} while blocked ${blocked}: a last record, then death by it`, async () => {
      const run = start(`mkfifo stuck; exec 3<&0; exec tqdm --bytes --display json ${redirection}`);
      await until(() => recordsIn(run.err).filter(({ n }) => n >= least).length >= 2);
      run.child.kill(signal);
      const result = await run.ended;
      assert.deepEqual([result.signal, result.records.at(-1).status], [signal, "cancelled"]);
    });
  }
}

test("a copy that ends while the worker is loading koffi still exits cleanly", LINUX, async () => {
  const slow = `const Module = require("node:module"), load = Module._load, fs = require("node:fs");
    Module._load = (name, ...rest) => {
      if (name !== "koffi") return load(name, ...rest);
      fs.writeFileSync("loading.open", "");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700);
      return [load(name, ...rest), fs.writeFileSync("loaded", "")][0];
    };`;
  const script = "(head -c 5000000 /dev/zero; gate loading) | NODE_OPTIONS='-r ./slow.cjs' tqdm --null && ls loaded";
  assert.equal((await shell(script, { cwd: folder({ "slow.cjs": slow }) })).out, "loaded\n");
});
