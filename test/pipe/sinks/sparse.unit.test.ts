import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { sparseSink } from "../../../src/pipe/sinks/sparse.js";
import { chunked } from "../../helpers/property.js";
import { folder } from "../../helpers/shell.js";

const BLOCK = 4096;
const PATH = `${folder()}/out`;

/** A real file with an offset that the test keeps, since Node can't seek. `room` is how much may be written. */
function file(t, { old = "", canSeek = true, room = Infinity } = {}) {
  const { writeSync } = fs;
  fs.writeFileSync(PATH, old);
  const fd = fs.openSync(PATH, "r+");
  const state = { offset: 0, written: 0, counted: 0 };
  fs.writeSync = (target, bytes, ...rest) => {
    if (target !== fd) return writeSync(target, bytes, ...rest);
    if (state.written + bytes.length > room) throw Object.assign(new Error(), { code: "ENOSPC" });
    const length = writeSync(fd, bytes, 0, bytes.length, state.offset);
    state.offset += length;
    state.written += length;
    return length;
  };
  t.after(() => Object.assign(fs, { writeSync }));
  t.after(() => fs.closeSync(fd));
  const sink = sparseSink(fd, (distance) => (distance > 0 && !canSeek ? -1 : (state.offset += distance)));
  const write = (chunk) => sink.write(chunk, (length) => (state.counted += length));
  return Object.assign(state, { sink, write, contents: () => fs.readFileSync(PATH) });
}

/** One block for each letter: `0` is all zeros, and `e` has one byte at its end. */
function blocks(letters) {
  const block = (letter) => Buffer.alloc(BLOCK).fill(1, { 0: BLOCK, e: BLOCK - 1, x: 0 }[letter]);
  return Buffer.concat([...letters].map(block));
}

const cases = fc.tuple(
  fc.string({ unit: fc.constantFrom(..."00xe"), maxLength: 6 }),
  fc.array(fc.integer({ min: 500, max: 3 * BLOCK }), { minLength: 1, maxLength: 3 }),
);
for (const [letters, sizes] of fc.sample(cases, { seed: 1, numRuns: 20 })) {
  test(`the blocks ${letters} arrive whole in reads of ${sizes}, and those of zeros aren't written`, async (t) => {
    const out = file(t);
    for (const chunk of chunked(blocks(letters), sizes)) await out.write(chunk);
    await out.sink.finish(true);
    assert.deepEqual([out.contents().equals(blocks(letters)), out.counted], [true, letters.length * BLOCK]);
    const lastZero = letters.endsWith("0") ? 1 : 0;
    assert.ok(out.written <= letters.replaceAll("0", "").length * BLOCK + lastZero, String(out.written));
  });
}

test("zeros over old bytes are written at once", async (t) => {
  const out = file(t, { old: blocks("x".repeat(20)) });
  await out.write(blocks("0".repeat(20)));
  assert.ok(out.contents().equals(blocks("0".repeat(20))));
});

test("zeros are written where a seek fails", async (t) => {
  const out = file(t, { canSeek: false });
  await out.write(blocks("00x"));
  assert.ok(out.contents().equals(blocks("00x")));
});

test("an abort leaves the file as long as the count", async (t) => {
  const out = file(t);
  await out.write(blocks("x00"));
  await out.sink.abort();
  assert.ok(out.contents().equals(blocks("x00")));
});

for (const [behaviour, old, contents] of [
  ["the zeros that were counted are in the file", "", "x00"],
  ["old bytes aren't cut off", "xxxx", "xxxx"],
]) {
  test(`on a full disk, ${behaviour}`, async (t) => {
    const out = file(t, { old: blocks(old), room: BLOCK });
    await assert.rejects(out.write(blocks("x00x")), { code: "ENOSPC" });
    assert.ok(out.contents().equals(blocks(contents)));
  });
}
