import assert from "node:assert/strict";
import { test } from "node:test";
import { readSome, writeAll } from "../../../src/pipe/copy/io.js";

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
