import assert from "node:assert/strict";
import { test } from "node:test";
import { RateLimit } from "../../../src/pipe/copy/rate-limit.js";
import { LookAhead, lookAheadState } from "../../../src/pipe/count/look-ahead.js";

/** A limiter whose clock moves only when it sleeps, and by `writeSeconds` for each piece. */
function limiter(kind, rate, { delimiter = "\n", writeSeconds = 0 } = {}) {
  const ahead = new LookAhead(lookAheadState({ kind, delimiter: Buffer.from(delimiter), adds: true }, 0));
  const run = { now: 0, pieces: [] };
  const limit = new RateLimit(rate, { now: () => run.now, sleep: async (ms) => (run.now += ms / 1000) });
  const send = async () => {
    run.pieces.push({ at: run.now, n: ahead.n });
    run.now += writeSeconds;
  };
  const write = async (text) => {
    for (let rest = Buffer.from(text); rest.length > 0; ) {
      const before = ahead.n;
      rest = rest.subarray(ahead.take(rest, limit.piece));
      await limit.pace(ahead.n - before, send);
    }
  };
  return Object.assign(run, { write });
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
  ["sums", "numbers", 1000, "50\n".repeat(200)],
  ["lines after many that count for nothing", "numbers", 20, "0\n".repeat(999) + "1\n".repeat(200)],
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
  const run = limiter("numbers", 1);
  await run.write("200000\n");
  assertNear(run.now, 200_000);
});

test("a count that goes back earns no credit", async () => {
  const run = limiter("numbers", 10);
  await run.write("-1\n");
  await run.write("1\n");
  assertNear(run.now, 0.1);
});
