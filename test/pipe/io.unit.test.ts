import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { closeSync, constants, openSync, readSync } from "node:fs";
import { test } from "node:test";
import { readSome, writeAll } from "../../src/pipe/copy/io.js";
import { LinuxPipes } from "../../src/pipe/copy/linux-pipes.js";
import { copy, delivery } from "../../src/pipe/copy/loop.js";
import { Tally } from "../../src/pipe/copy/tally.js";
import { Uncounted } from "../../src/pipe/copy/uncounted.js";
import { counterOver } from "../../src/pipe/count/counters.js";
import { DiskSync } from "../../src/pipe/sinks/synced.js";
import { folder, LINUX } from "../helpers/shell.js";

const byteCounter = () => counterOver({ kind: "bytes", n: 0 }, () => {});

function opened(t, path, flags) {
  const fd = openSync(path, flags);
  t.after(() => closeSync(fd));
  return fd;
}

/** System calls with these results in turn: a number of bytes, or the code of an error. */
function scripted(...results) {
  const next = () => {
    const result = results.shift();
    if (typeof result === "number") return result;
    throw Object.assign(new Error("failed"), { code: result });
  };
  const io = {
    written: "",
    sleeps: [],
    read: next,
    write(_fd, bytes) {
      const length = next();
      io.written += bytes.subarray(0, length);
      return length;
    },
    sleep: (ms) => io.sleeps.push(ms),
  };
  return io;
}

test("the error by which Windows ends a pipe is the end of the input", async () => {
  assert.equal(await readSome(scripted("EOF"), 0, Buffer.alloc(9), 9), 0);
});

test("an error without a code is an I/O error", async () => {
  await assert.rejects(readSome(scripted(undefined), 0, Buffer.alloc(9), 9), { side: "input", code: "EIO" });
});

test("sleeps for a descriptor that isn't ready grow from under 1 ms to 100 ms", async () => {
  const io = scripted(...Array(40).fill("EAGAIN"), 7);
  assert.equal(await readSome(io, 0, Buffer.alloc(9), 9), 7);
  assert.deepEqual([io.sleeps[0] < 1, Math.max(...io.sleeps)], [true, 100]);
});

test("short and interrupted writes pass each byte once", async () => {
  const io = scripted(2, "EINTR", 1, "EAGAIN", 3);
  await writeAll(io, 1, Buffer.from("abcdef"));
  assert.equal(io.written, "abcdef");
});

test("an output function that fails has none of its chunk counted", async () => {
  const tally = new Tally();
  const write = async (chunk) => assert.equal(chunk.toString(), "good");
  const uncounted = new Uncounted(byteCounter(), tally, { memory: Buffer.alloc(9), bufferSize: 4, capacity: 0 });
  const deliver = delivery({ output: write, uncounted, tally, countTaken: () => uncounted.countAllBut(0) });
  await deliver(Buffer.from("good"));
  await assert.rejects(deliver(Buffer.from("bad")));
  assert.equal(tally.read().n, 4);
});

for (const [behaviour, secondsPerChunk, expectedKiB] of [
  ["reads grow to the buffer's size for a fast reader", 0, [64, 128, 256, 256]],
  ["reads shrink to 4 KiB for a slow reader", 1, [64, 16, 4, 4]],
]) {
  test(behaviour, async (t) => {
    let now = 0;
    t.mock.method(process, "hrtime", () => [now, 0]);
    const sizes = [];
    await copy({
      io: { read: (_fd, _buffer, length) => (sizes.length < 4 ? length : 0) },
      bufferSize: 256 * 1024,
      room: (size) => Buffer.alloc(size),
      tally: new Tally(),
      async deliver(chunk) {
        sizes.push(chunk.length / 1024);
        now += secondsPerChunk;
      },
    });
    assert.deepEqual(sizes, expectedKiB);
  });
}

test("a sync that fails after the last write fails the copy, with nothing counted", LINUX, async (t) => {
  const tally = new Tally();
  const sync = new DiskSync(opened(t, "/dev/null", "w"), byteCounter(), tally);
  await sync.delivery(async () => {})(Buffer.from("data"));
  await assert.rejects(sync.finish(), { side: "output", code: "EINVAL" });
  assert.equal(tally.read().n, 0);
});

test("a splice that is stopped moves nothing more", LINUX, (t) => {
  const cwd = folder({ in: "abcdef" });
  execFileSync("mkfifo", ["pipe"], { cwd });
  const output = opened(t, `${cwd}/pipe`, constants.O_RDWR | constants.O_NONBLOCK);
  const tally = new Tally();
  const transfer = { input: opened(t, `${cwd}/in`, "r"), output, most: () => 2, tally, onMoved: () => tally.stop() };
  assert.equal(LinuxPipes.load().spliceAll(transfer), false);
  assert.equal(readSync(output, Buffer.alloc(9)), 2);
});

test("a file that is discarded is left to be read, not spliced", LINUX, (t) => {
  const input = opened(t, `${folder({ in: "abcdef" })}/in`, "r");
  assert.equal(LinuxPipes.load().spliceAll({ input, output: null, most: 9, tally: new Tally(), onMoved() {} }), false);
  assert.equal(readSync(input, Buffer.alloc(9)), 6);
});
