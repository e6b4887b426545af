import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { before, test } from "node:test";
import { throughWorker, WITHOUT_KOFFI } from "../helpers/copy.js";
import { folder, LINUX, needs, recordsIn, shell, start, until } from "../helpers/shell.js";

test("--log debug names the path of a small input", async () => {
  assert.match(
    (await shell("seq 2 | tqdm --log debug --disable")).err,
    /^tqdm: copied by .* on the main thread, since .*\n$/,
  );
});

const data = folder();
const [RANDOM, NUMBERS, THREE] = ["random", "numbers", "three"].map((name) => `${data}/${name}`);
const LOGGED = "--display json --log debug 2>log";
const PYTHON = { skip: LINUX.skip || needs("python3").skip };

before(() =>
  shell("{ echo; head -c 6000000 /dev/urandom; } >random; seq 1000000 >numbers; cat random random random >three", {
    cwd: data,
  }),
);

/** Runs a script whose meter is `LOGGED`. */
async function logged(script, options) {
  const result = await shell(`set -o pipefail; ${script}`, options);
  const log = readFileSync(`${result.cwd}/log`, "utf8");
  return { ...result, path: /copied by (.*)/.exec(log)?.[1], n: recordsIn(log).at(-1)?.n };
}

const WRITES = "short writes in the worker";
const SPLICE = "splice in the worker";

for (const [flags, variant, env, expectedPath] of [
  ["--bytes", "", {}, WRITES],
  ["--bytes", "without koffi", WITHOUT_KOFFI, WRITES],
  ["--bytes --zero_copy", "", {}, SPLICE],
  ["--bytes --zero_copy", "without koffi", WITHOUT_KOFFI, WRITES],
  ["", "", {}, WRITES],
  ["", "without koffi", WITHOUT_KOFFI, WRITES],
  ["", "without WebAssembly", { NODE_OPTIONS: "--jitless" }, WRITES],
  ["--update --zero_copy --delim ab --buf_size 70001", "", {}, WRITES],
]) {
  test(`binary data is untouched by tqdm ${flags} ${variant}`, LINUX, async () => {
    const { status, out, path, n } = await logged(
      `${throughWorker(RANDOM)} | tqdm ${flags} ${LOGGED} | cmp - ${THREE} && wc -c <${THREE} && grep -ac '' ${THREE}`,
      { env },
    );
    assert.deepEqual([status, path], [0, expectedPath]);
    const [bytes, lines] = out.split("\n").map(Number);
    if (!/--update|--delim/.test(flags)) assert.equal(n, flags.includes("--bytes") ? bytes : lines);
  });
}

test("a sum carries over to the worker in mid-record", async () => {
  const { n, path } = await logged(`${throughWorker(NUMBERS)} | tqdm --update --null ${LOGGED}`);
  assert.equal(n, 3 * 500000500000);
  assert.match(path, /in the worker/);
});

test("a line that the worker can't count is reported with its number", async () => {
  const { n, path, cwd } = await logged(`{ ${throughWorker(NUMBERS)}; echo oops; } | tqdm --update --null ${LOGGED}`);
  assert.deepEqual([n, path.endsWith("in the worker")], [3 * 500000500000, true]);
  assert.match(readFileSync(`${cwd}/log`, "utf8"), /line 3000001 is not counted: "oops"/);
});

/** Options that run this source in the command's worker threads, before their own. */
function inWorker(source) {
  const preload = `const { parentPort } = require("node:worker_threads"); if (parentPort) { ${source} }`;
  return { cwd: folder({ "preload.cjs": preload }), env: { NODE_OPTIONS: "--require ./preload.cjs" } };
}

test("the main thread copies everything if the worker fails to start", async () => {
  const { status, n, path } = await logged(
    `{ cat ${RANDOM}; gate failing; cat ${RANDOM} ${RANDOM}; } | tqdm --bytes ${LOGGED} | cmp - ${THREE}`,
    inWorker('require("node:fs").writeFileSync("failing.open", ""); throw new Error("broken");'),
  );
  assert.deepEqual([status, n, /on the main thread/.test(path)], [0, 18_000_003, true]);
});

test("a worker that crashes after taking over fails the copy", LINUX, async () => {
  const { status, cwd } = await logged(
    `${throughWorker(RANDOM)} | tqdm --bytes --null ${LOGGED}; exit \${PIPESTATUS[1]}`,
    inWorker('parentPort.on("message", () => { throw new Error("broken"); });'),
  );
  const log = readFileSync(`${cwd}/log`, "utf8");
  assert.deepEqual([status, recordsIn(log).at(-1).status], [1, "failed"]);
  assert.match(log, /^tqdm: .*broken$/m);
});

test("--zero_copy splices from a file into a pipe", LINUX, async () => {
  const reader = `{ head -c 5000000; await_text 'worker is ready' log; cat; }`;
  const { status, path } = await logged(`tqdm --bytes --zero_copy ${THREE} ${LOGGED} | ${reader} | cmp - ${THREE}`);
  assert.deepEqual([status, path], [0, SPLICE]);
});

for (const redirection of [">out", ">>out"]) {
  test(`--zero_copy never splices into a file (${redirection})`, LINUX, async () => {
    const { status, path } = await logged(
      `${throughWorker(RANDOM)} | tqdm --bytes --zero_copy ${LOGGED} ${redirection} && cmp out ${THREE}`,
    );
    assert.deepEqual([status, path], [0, "whole writes in the worker"]);
  });
}

test("discarded bytes are spliced", LINUX, async () => {
  const { n, path } = await logged(`${throughWorker(RANDOM)} | tqdm --bytes --null ${LOGGED}`);
  assert.deepEqual([n, path], [18_000_003, SPLICE]);
});

for (const flags of ["--bytes", "--bytes --zero_copy"]) {
  test(`two meters that share an output file lose nothing: ${flags}`, async () => {
    const { out } = await shell(
      `for i in 1 2; do head -c 100000000 /dev/zero | tqdm ${flags} & done >o; wait; wc -c <o`,
    );
    assert.equal(out.trim(), "200000000");
  });
}

// Lends one page to the pipe, and overwrites it once the meter has read it but before the reader has.
const LENDER = `import ctypes, fcntl, mmap, os, struct, termios, time
page = mmap.mmap(-1, 4096)
page[:] = b"a" * 4096
iov = (ctypes.c_size_t * 2)(ctypes.addressof(ctypes.c_char.from_buffer(page)), 4096)
assert ctypes.CDLL(None).vmsplice(1, iov, ctypes.c_ulong(1), 0) == 4096
while struct.unpack("i", fcntl.ioctl(1, termios.FIONREAD, b"    "))[0]: time.sleep(0.01)
page[:] = b"b" * 4096
open("changed.open", "w")`;

for (const [flags, expected] of [
  ["--bytes", "a"],
  ["", "a"],
  ["--bytes --zero_copy", "b"],
]) {
  test(`a page that the writer lent and then changed arrives as "${expected}": ${flags}`, PYTHON, async () => {
    const writer = `{ cat ${RANDOM}; await_text 'worker is ready' log; cat ${RANDOM}; gate drained; python3 lend.py; }`;
    const reader = "{ head -c 12000002 >/dev/null; touch drained.open; gate changed; tail -c 1; }";
    const { out } = await logged(`${writer} | tqdm ${flags} ${LOGGED} | ${reader}`, {
      cwd: folder({ "lend.py": LENDER }),
    });
    assert.equal(out, expected);
  });
}

test("the output pipe grows to 256 KiB and no further", PYTHON, async () => {
  const size = `python3 -c 'import fcntl, sys; sys.stdin.buffer.read(); print(fcntl.fcntl(0, 1032))'`;
  assert.equal((await logged(`${throughWorker(RANDOM)} | tqdm --bytes ${LOGGED} | ${size}`)).out, "262144\n");
});

test("each read is forwarded at once", async () => {
  const run = start("cat | tqdm --update");
  run.child.stdin.write("half a line");
  await until(() => run.out === "half a line");
  run.child.stdin.end();
  assert.equal((await run.ended).status, 0);
});

for (const flags of ["--bytes", "--bytes --zero_copy"]) {
  test(`non-blocking descriptors are waited for: ${flags}`, PYTHON, async () => {
    const unblocked = `python3 -c 'import os, sys; os.set_blocking(0, False); os.set_blocking(1, False); os.execvp("tqdm", ["tqdm", *sys.argv[1:]])'`;
    // The writer waits for the first record, and the reader for a later one, by when the pipe is full.
    const writer = `{ await_text running log; ${throughWorker(RANDOM)}; }`;
    const reader = `{ head -c 1; await_text '"n":1,' log; cat; } | cmp - ${THREE}`;
    const { status, n, path } = await logged(`${writer} | ${unblocked} ${flags} ${LOGGED} | ${reader}`);
    assert.deepEqual([status, n, path], [0, 18_000_003, flags === "--bytes" ? WRITES : SPLICE]);
  });
}

test("shared descriptors stay blocking, even once the worker runs", LINUX, async () => {
  const writer = `{ cat ${RANDOM}; await_text 'worker is ready' log; grep flags /proc/self/fdinfo/3 >flags; }`;
  const { out } = await shell(`{ exec 3>&1; ${writer} | tqdm --log debug --null 2>&1; } | cat >log; cat flags`);
  const WRITE_ONLY_AND_BLOCKING = /^flags:\s+01\n$/;
  assert.match(out, WRITE_ONLY_AND_BLOCKING);
});

test("memory stays flat on one endless record", needs("/usr/bin/time"), async () => {
  const { out } = await shell("head -c 300000000 /dev/zero | /usr/bin/time -f %M -o kb tqdm --update --null; cat kb");
  assert.ok(Number(out) > 0 && Number(out) < 90 * 1024, out);
});

test("the count includes the part of the last write that got through", async () => {
  const { last } = await shell(`tqdm --bytes --bar_format '{n}' ${RANDOM} | head -c 512400 >/dev/null`);
  assert.ok(Number(last) >= 512_400 && Number(last) < 700_000, last);
});

test("after a failed write, the count is what the file holds", LINUX, async () => {
  const { out, records } = await shell(`(ulimit -f 99; tqdm --bytes --display json ${RANDOM} >out); wc -c <out`);
  assert.deepEqual([out, records.at(-1).n, records.at(-1).status], ["101376\n", 101_376, "failed"]);
});

test("a copy that ends while the worker is loading koffi still exits cleanly", LINUX, async () => {
  const slow = `const Module = require("node:module"), load = Module._load, fs = require("node:fs");
    Module._load = (name, ...rest) => {
      if (!name.includes("koffi") || fs.existsSync("loading.open")) return load(name, ...rest);
      fs.writeFileSync("loading.open", "");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700);
      return [load(name, ...rest), fs.writeFileSync("loaded", "")][0];
    };`;
  const script = "(head -c 5000000 /dev/zero; gate loading) | NODE_OPTIONS='-r ./slow.cjs' tqdm --null && ls loaded";
  assert.equal((await shell(script, { cwd: folder({ "slow.cjs": slow }) })).out, "loaded\n");
});
