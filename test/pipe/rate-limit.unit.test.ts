import assert from "node:assert/strict";
import { test } from "node:test";
import { limited } from "../../src/pipe/copy/rate-limit.js";
import { counterOver, counterState } from "../../src/pipe/count/counters.js";

/** A limiter whose clock moves only when it sleeps, and by `writeSeconds` for each piece. */
function limiter(counting, rate, { delimiter = "\n", writeSeconds = 0 } = {}) {
  const ending = Buffer.from(delimiter);
  const counter = counterOver(counterState(counting, ending), () => {});
  const run = { now: 0, pieces: [] };
  const deliver = async (piece) => {
    counter.feed(piece);
    run.pieces.push({ at: run.now, n: counter.read().n, text: piece.toString() });
    run.now += writeSeconds;
  };
  const time = { now: () => run.now, sleep: async (ms) => (run.now += ms / 1000) };
  const write = limited(deliver, counter, { rate, delimiter: counting === "bytes" ? undefined : ending }, time);
  return Object.assign(run, { write: (text) => write(Buffer.from(text)) });
}

function assertNear(seconds, expected) {
  assert.ok(Math.abs(seconds - expected) < 0.01, `${seconds} s instead of ${expected} s`);
}

// Each input is worth 10 s.
for (const [what, counting, rate, input, delimiter] of [
  ["bytes", "bytes", 2000, "x".repeat(20_000)],
  ["bytes at a high rate", "bytes", 1e6, "x".repeat(1e7)],
  ["lines", "lines", 20, "line\n".repeat(200)],
  ["lines with a long delimiter", "lines", 200, "a\rb\r\n".repeat(2000), "\r\n"],
  ["sums", "steps", 1000, "50\n".repeat(200)],
  ["lines after many that count for nothing", "steps", 20, "0\n".repeat(999) + "1\n".repeat(200)],
]) {
  test(`the rate is kept, neither faster nor slower: ${what}`, async () => {
    const run = limiter(counting, rate, { delimiter });
    await run.write(input);
    assertNear(run.now, 10);
    for (const { at, n } of run.pieces) assert.ok(n / rate >= at && n / rate <= at + 0.25, `${n} at ${at} s`);
  });
}

test("the time that writes take counts towards the wait", async () => {
  const run = limiter("lines", 10, { writeSeconds: 0.06 });
  await run.write("line\n".repeat(100));
  assertNear(run.now, 10);
});

test("a pause before the first byte allows no burst", async () => {
  const run = limiter("bytes", 1000);
  run.now = 60;
  await run.write("x".repeat(2000));
  assertNear(run.now, 62);
});

test("a later pause allows a burst of a quarter second's worth", async () => {
  const run = limiter("bytes", 1000);
  await run.write("x".repeat(1000));
  run.now = 60;
  await run.write("x".repeat(2000));
  assertNear(run.now, 61.75);
});

test("a line that is worth days is waited for in full", async () => {
  const run = limiter("steps", 1);
  await run.write("200000\n");
  assertNear(run.now, 200_000);
});

test("a count that goes back earns no credit", async () => {
  const run = limiter("steps", 10);
  await run.write("-1\n1\n");
  assertNear(run.now, 0.1);
});

test("pieces end with their lines, and half a line is passed on too", async () => {
  const run = limiter("lines", 1, { delimiter: "\r\n" });
  await run.write("a\nb\r\nc\r\nhalf");
  assert.deepEqual(
    run.pieces.map(({ text }) => text),
    ["a\nb\r\n", "c\r\n", "half"],
  );
});
