import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { counterOver, counterState } from "../../../src/pipe/count/counters.js";
import { chunked, cuts, holds } from "../../helpers/property.js";

const COUNTINGS = {
  lines: { kind: "lines" },
  steps: { kind: "numbers", adds: true },
  counts: { kind: "numbers", adds: false },
};

/** Moves the state to a new counter after each read, as the hand-over to the worker does once. */
function count(counting, input, { delimiter = "\n", sizes = [1 << 20] } = {}) {
  const rejections = [];
  let state = counterState({ ...COUNTINGS[counting], delimiter: Buffer.from(delimiter) });
  const counter = () => counterOver(state, { warn: (message) => rejections.push(message) });
  for (const [index, chunk] of chunked(Buffer.from(input), sizes).entries()) {
    counter().feed(chunk);
    chunk.fill(0);
    if (index < 4) state = structuredClone(state);
  }
  counter().end();
  const { n, exact } = counter().read();
  return { n, text: exact ?? String(n), rejections, rejected: state.rejected };
}

test("lines are counted like split(), wherever the reads end", () => {
  const text = (options) => fc.string({ unit: fc.constantFrom("a", "b", "\n"), ...options });
  holds(text({ maxLength: 60 }), text({ minLength: 1, maxLength: 4 }), cuts, (input, delimiter, sizes) => {
    const lines = input.split(delimiter);
    assert.equal(count("lines", input, { delimiter, sizes }).n, lines.length - (lines.at(-1) ? 0 : 1));
  });
});

test("sums are exact, wherever the reads end", () => {
  const steps = fc.array(
    fc.oneof(fc.bigInt(0n, 999n), fc.bigInt(-(10n ** 20n), 10n ** 20n), fc.bigInt(0n, 10n ** 15n)),
  );
  holds(
    steps,
    fc.constantFrom("\n", "\r\n", "\0", ", "),
    fc.oneof(cuts, fc.constant([999])),
    (numbers, delimiter, sizes) => {
      const input = numbers.join(delimiter);
      assert.equal(count("steps", input, { delimiter, sizes }).text, String(numbers.reduce((a, b) => a + b, 0n)));
      assert.equal(count("counts", input, { delimiter, sizes }).text, String(numbers.at(-1) ?? 0));
    },
  );
});

test("fractions add up without noise", () => {
  holds(fc.array(fc.nat(99_999), { minLength: 1 }), fc.oneof(cuts, fc.constant([999])), (cents, sizes) => {
    const input = cents.map((cent) => `${cent / 100}\n`).join("");
    assert.equal(count("steps", input, { sizes }).n, cents.reduce((a, b) => a + b) / 100);
    assert.equal(count("counts", input, { sizes }).n, cents.at(-1) / 100);
  });
});

test("a count that has been fractional keeps a decimal", () => {
  assert.equal(count("counts", "1\n4.5\n5\n").text, "5.0");
  assert.equal(count("steps", "1\n0.5\n0.5\n").text, "2.0");
  assert.equal(count("steps", "1\n1e3\n").text, "1001");
});

test("numbers are read as people write them", () => {
  const written = {
    "\ufeff1\r": 1,
    "  2\t": 2,
    "+3": 3,
    "-4": -4,
    "007": 7,
    "1e3": 1000,
    "40%": 40,
    "1,234,567": 1234567,
    "2,5": 2.5,
    ".5": 0.5,
  };
  for (const [text, value] of Object.entries(written)) {
    const { n, rejected } = count("steps", `0\n\n${text}\n`);
    assert.deepEqual([n, rejected], [value, 0], text);
  }
});

test("anything else is not counted, and the first is reported with its line", () => {
  const causes = {
    hello: /not a number/,
    "1,234": /1234 or 1\.234/,
    "0x10": /not a number/,
    "1e999999999": /too large/,
    ["0".repeat(70_000)]: /64 KiB/,
  };
  for (const [text, cause] of Object.entries(causes)) {
    for (const sizes of [[1 << 20], [1000]]) {
      const { n, rejections, rejected } = count("steps", `1\n2\n${text}\nnan\n3`, { sizes });
      assert.deepEqual([n, rejected, rejections.slice(1)], [6, 2, ["2 of 5 lines were not counted"]]);
      assert.match(rejections[0], /^line 3 is not counted/);
      assert.match(rejections[0], cause);
    }
  }
});

test("UTF-16 is counted in its own encoding", () => {
  holds(fc.array(fc.nat(99)), fc.boolean(), cuts, (numbers, isBigEndian, sizes) => {
    const encode = (text) =>
      [Buffer.from(`\ufeff${text}`, "utf16le")].map((bytes) => (isBigEndian ? bytes.swap16() : bytes))[0];
    assert.equal(
      count("steps", encode(numbers.join("\r\n")), { sizes }).n,
      numbers.reduce((a, b) => a + b, 0),
    );
    // U+0A0A is two newline bytes.
    assert.equal(count("lines", encode("\u0a0a😀\n".repeat(numbers.length)), { sizes }).n, numbers.length);
  });
});

test("a pattern sees each line once, whichever of CR, LF and CRLF ends it", () => {
  const lines = fc.array(fc.tuple(fc.nat(), fc.constantFrom("\r", "\n", "\r\n")));
  holds(lines, cuts, (lines, sizes) => {
    const seen = [];
    const state = counterState({
      kind: "matches",
      pattern: /^(?<id>.*)$/s,
      delimiter: Buffer.from("\n"),
      adds: true,
    });
    const counter = counterOver(state, { onCapture: ({ id }) => seen.push(id) });
    for (const chunk of chunked(Buffer.from(lines.flat().join("")), sizes)) counter.feed(chunk);
    counter.end();
    assert.deepEqual(
      seen,
      lines.map(([n]) => String(n)),
    );
  });
});

test("CR, LF and CRLF each end a number and one line, wherever the reads end", () => {
  const lines = fc.array(fc.tuple(fc.nat(), fc.constantFrom("\r", "\n", "\r\n")));
  holds(lines, fc.oneof(cuts, fc.constant([999])), (lines, sizes) => {
    const { n, rejections } = count("steps", `${lines.flat().join("")}oops\r`, { sizes });
    assert.equal(
      n,
      lines.reduce((sum, [step]) => sum + step, 0),
    );
    assert.ok(rejections[0].startsWith(`line ${lines.length + 1} is not`), rejections[0]);
  });
});

function numbers(adds, initial, delimiter = "\n") {
  return counterOver(counterState({ kind: "numbers", delimiter: Buffer.from(delimiter), adds }, initial));
}

test("the count starts from the initial one, and is unset until a number comes", () => {
  const counter = numbers(true, 2.5);
  assert.deepEqual(counter.read(), { n: 2.5, isUnset: true });
  counter.feed(Buffer.from("1\noops\n"));
  counter.end();
  assert.deepEqual(counter.read(), { n: 3.5, isUnset: false });
});

test("a read reports its highest count, though the count falls again", () => {
  for (const [adds, input, highest] of [
    [false, "1\n9\n2\n", 9],
    [false, "1\n9.5\n2\n", 9.5],
    [false, "1\n+9.5\n2\n", 9.5],
    [true, "-20\n9\n2\n", -9],
  ])
    assert.equal(numbers(adds, 0).feed(Buffer.from(input)), highest, input);
});

test("any byte may be the delimiter, even one that numbers are written with", () => {
  for (const delimiter of [" ", ".", "0", "9", ":", "\r", ";"])
    assert.equal(count("steps", [1, 22, 3, 4, ""].join(delimiter), { delimiter }).n, 30, delimiter);
});

test("CR ends a number only where the delimiter is a newline", () => {
  assert.deepEqual(count("steps", "1;2\r3;4;", { delimiter: ";" }).rejections.at(-1), "1 of 3 lines was not counted");
});

test("long numbers stay exact among short ones", () => {
  const sum = (...steps) => count("steps", `0\n${steps.join("\n")}\n`);
  assert.equal(sum(...Array(11).fill("999999999999999")).text, "10999999999999989");
  assert.equal(sum(1, "9007199254740993").text, "9007199254740994");
  assert.equal(sum("0.0000000000000001", "0.0000000000000001").n, 2e-16);
  assert.deepEqual(sum("1:", "1.5:", "1.5x", 2).n, 2);
  assert.deepEqual(sum(2).rejections, []);
});

test("plain numbers are read without making strings, which would be several times slower", (t) => {
  const { toString: original } = Buffer.prototype;
  const counter = numbers(true, 0);
  counter.feed(Buffer.from("0\n"));
  let strings = 0;
  t.after(() => Object.assign(Buffer.prototype, { toString: original }));
  Buffer.prototype.toString = function (...args) {
    strings++;
    return original.apply(this, args);
  };
  counter.feed(Buffer.from(`0\n${"19\n  7\n2.25\n3\r\n".repeat(100)}`));
  assert.deepEqual([counter.read().n, strings], [3125, 1]);
});

test("a line of exactly 64 KiB is read, and no more than that is kept of a longer one", () => {
  for (const sizes of [[1 << 20], [1000]]) assert.equal(count("steps", `1\n${"2".padStart(65_536)}\n`, { sizes }).n, 3);
  const state = counterState({ kind: "numbers", delimiter: Buffer.from("\n"), adds: true });
  for (const chunk of chunked(Buffer.alloc(200_000, "1"), [50_000])) counterOver(state).feed(chunk);
  assert.equal(state.carried.length, 65_536);
});

test("a byte that only begins like a byte order mark is counted", () => {
  assert.equal(count("lines", [0xff]).n, 1);
});

test("bytes are counted from the initial count", () => {
  const counter = counterOver(counterState({ kind: "bytes" }, 5));
  assert.deepEqual([counter.feed(Buffer.from("ab")), counter.read()], [7, { n: 7 }]);
});
