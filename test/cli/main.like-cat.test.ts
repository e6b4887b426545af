// Data that cat delivers, and hangs that it never has.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { throughWorker } from "../helpers/copy.js";
import { folder, LINUX, needs, ROOT, shell } from "../helpers/shell.js";

const PYTHON = { skip: LINUX.skip || needs("python3").skip };
const python = (source, words = "") => shell(`python3 main.py ${words}`, { cwd: folder({ "main.py": source }) });

describe("the data", { concurrency: 2 }, () => {
  for (const [flags, size] of [
    ["--bytes | cat", 65_536],
    ["--bytes --null", 65_536],
    ["--bytes --zero_copy | cat", 262_144],
  ]) {
    test(`the input pipe grows only under --zero_copy: ${flags}`, PYTHON, async () => {
      const writer = `{ ${throughWorker("in")}; python3 -c 'import fcntl, sys; print(fcntl.fcntl(1, 1032), file=sys.stderr)'; }`;
      const { err } = await shell(`head -c 5M /dev/zero >in; ${writer} | tqdm --log debug 2>log ${flags} >/dev/null`);
      assert.equal(Number(err), size);
    });
  }

  for (const flags of ["--bytes", "--bytes --rate_limit 600k"]) {
    test(`messages on a socket arrive whole before a slow reader: ${flags}`, PYTHON, async () => {
      const source = `import socket, subprocess, sys, threading, time
ours, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
meter = subprocess.Popen(["tqdm", *sys.argv[1:]], stdin=theirs, stdout=subprocess.PIPE)
theirs.close()
threading.Thread(target=lambda: ([ours.send(b"x" * 100000) for _ in range(6)], ours.close())).start()
first = meter.stdout.read(1)
time.sleep(0.5)
print(len(first + meter.stdout.read()))`;
      assert.equal((await python(source, flags)).out, "600000\n");
    });
  }

  for (const [redirection, path] of [
    [">>f", "/dev/stdout"],
    ["3>>f", "/dev/fd/3"],
    ["3>>f", "link"],
  ]) {
    test(`--output ${path} appends, as its descriptor does`, LINUX, async () => {
      const script = `ln -s /dev/fd/3 link; echo old >f; echo new | tqdm --output ${path} ${redirection}; cat f`;
      assert.equal((await shell(script)).out, "old\nnew\n");
    });
  }

  for (const job of ["seq 3 | tqdm 2>&0", "seq 3 >f; tqdm --display bar f 2>>f >/dev/null; cat f"]) {
    test(`the meter never gets into the input: ${job}`, LINUX, async () => {
      const { status, out } = await shell(job);
      assert.deepEqual([status, out], [0, "1\n2\n3\n"]);
    });
  }

  test("the worker starts in little address space", LINUX, async () => {
    const script = `head -c 5M /dev/zero >in; ${throughWorker("in")} | (ulimit -v 1700000; tqdm --log debug 2>log) | wc -c`;
    assert.equal(Number((await shell(script)).out), 15 * 2 ** 20);
  });

  test("a damaged compiled form is left aside", async () => {
    const { status, out } = await shell(`cp -r ${ROOT}/{bin,dist} .
      dd if=/dev/zero of="$(ls dist/*.cache)" bs=4096 seek=5 count=9 conv=notrunc; seq 3 | node bin/tqdm.js`);
    assert.deepEqual([status, out], [0, "1\n2\n3\n"]);
  });

  test("a file of size 0 is read only once", { skip: LINUX.skip || needs("strace").skip }, async () => {
    const { cwd } = await shell("echo | strace -f -o calls -e trace=pread64 -y tqdm --total @/proc/version --null");
    assert.doesNotMatch(readFileSync(`${cwd}/calls`, "utf8"), /proc\/version/);
  });

  test("both streams may lead to /dev/null, and the worker still copies", LINUX, async () => {
    const preload = `if (!require("node:worker_threads").isMainThread) require("node:fs").writeFileSync("worker.open", "");`;
    const script = `{ head -c 5M /dev/zero; gate worker; } | NODE_OPTIONS='-r ./preload.cjs' tqdm --bytes >/dev/null 2>&1`;
    assert.equal((await shell(script, { cwd: folder({ "preload.cjs": preload }) })).status, 0);
  });
});
