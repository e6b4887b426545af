import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { LookAhead, lookAheadState } from "../../../src/pipe/count/look-ahead.js";
import { chunked, cuts, holds } from "../../helpers/property.js";

const NEWLINE = Buffer.from("\n");
const anyCuts = fc.oneof(cuts, fc.constant([999]));

function passed(counting, input, stop, sizes, initial = 0) {
  const state = lookAheadState(counting, initial, stop);
  const ahead = new LookAhead(state);
  const take = (chunk) => (state.hasStopped ? [] : [chunk.subarray(0, ahead.take(chunk))]);
  return Buffer.concat(chunked(Buffer.from(input), sizes).flatMap(take));
}

test("exactly the first lines pass, however the data is cut and encoded", () => {
  const lines = fc.array(fc.string({ unit: fc.constantFrom("x", "\r", "漢", "\0") }));
  const stops = fc.integer({ min: 1, max: 9 });
  holds(lines, fc.constantFrom("\n", "ab"), fc.boolean(), stops, anyCuts, (texts, end, isWide, n, sizes) => {
    const encode = (some) => {
      const text = some.map((line) => line + end).join("");
      return isWide ? Buffer.from(`\ufeff${text}`, "utf16le") : Buffer.from(text);
    };
    const counting = { kind: "lines", delimiter: Buffer.from(end) };
    assert.deepEqual(passed(counting, encode(texts), n, sizes, 0.1), encode(texts.slice(0, n)));
  });
});

test("a count that rises and falls stops at the first line to reach the stop, with all of its ending", () => {
  const lines = fc.array(fc.tuple(fc.integer({ min: -9, max: 20 }), fc.constantFrom("\n", "\r\n", "\r")));
  const kinds = fc.constantFrom({ kind: "numbers" }, { kind: "matches", pattern: /(?<n>-?\d+)/, divisor: 1000 });
  holds(lines, kinds, fc.boolean(), fc.boolean(), anyCuts, (lines, kind, adds, isWide, sizes) => {
    const encode = (some) => Buffer.from(`\ufeff${some.flat().join("")}`, isWide ? "utf16le" : "utf8");
    let n = 0;
    const reaches = ([value]) => {
      n = adds ? n + value : value;
      return n >= 15;
    };
    const expected = lines.slice(0, lines.findIndex(reaches) + 1 || undefined);
    assert.deepEqual(passed({ ...kind, delimiter: NEWLINE, adds }, encode(lines), 15, sizes), encode(expected));
  });
});

test("exactly the first bytes pass, whatever the count starts from", () => {
  holds(fc.nat(99), fc.double({ min: -1e6, max: 1e6, noNaN: true }), anyCuts, (stop, initial, sizes) => {
    assert.equal(passed({ kind: "bytes" }, "x".repeat(100), stop, sizes, initial).length, stop);
  });
});

test("where the input sets the count, the stop names that count", () => {
  const counting = { kind: "numbers", delimiter: NEWLINE, adds: false };
  assert.equal(String(passed(counting, "50\n100\n150\n", 100, [99], 40)), "50\n100\n");
  assert.equal(String(passed(counting, "50\n", 100, [99], 100)), "");
});

test("some units are taken in whole lines, and half a line is taken too", () => {
  const ahead = new LookAhead(lookAheadState({ kind: "lines", delimiter: Buffer.from("\r\n") }, 0));
  const lengths = ["a\nb\r\nc\r\nhalf", "c\r\nhalf", "half"].map((rest) => ahead.take(Buffer.from(rest), 0.05));
  assert.deepEqual(lengths, [5, 3, 4]);
});

test("only bytes limit how much may be read", () => {
  const bytes = new LookAhead(lookAheadState({ kind: "bytes" }, 0, 10));
  bytes.take(Buffer.from("abc"));
  const lines = new LookAhead(lookAheadState({ kind: "lines", delimiter: NEWLINE }, 0, 10));
  assert.deepEqual([bytes.mostToRead, lines.mostToRead], [7, Infinity]);
});

const NUMBERS = { kind: "numbers", delimiter: NEWLINE, adds: true };
const MATCHES = { kind: "matches", delimiter: NEWLINE, adds: true, pattern: /(?<n>\d+)/ };

test("a stop of 0 is reached before any data", () => assert.ok(lookAheadState(NUMBERS, 0, 0).hasStopped));

for (const counting of [NUMBERS, MATCHES]) {
  for (const [input, delimiter, hasStopped] of [
    ["5\n", "\n", true],
    ["4\n", "\n", false],
    ["5\r", "\n", false],
    ["5\r6", "\n", true],
    ["5\r;", ";", true],
  ]) {
    test(`${counting.kind}: ${JSON.stringify(input)} ${hasStopped ? "ends" : "doesn't end"} the copy at 5`, () => {
      const state = lookAheadState({ ...counting, delimiter: Buffer.from(delimiter) }, 0, 5);
      new LookAhead(state).take(Buffer.from(input));
      assert.equal(state.hasStopped, hasStopped);
    });
  }
}

test("a dropped pattern fails a stop, but not a rate limit", () => {
  const take = (stop) => {
    const state = lookAheadState(MATCHES, 0, stop);
    state.counter.isDropped = true;
    return new LookAhead(state).take(Buffer.from("1\n"));
  };
  assert.equal(take(Infinity), 2);
  assert.throws(() => take(5), /--stop_at can't find its place/);
});
