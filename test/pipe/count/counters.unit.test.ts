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

function matching(pattern, adds = false) {
  const captures = [];
  const state = counterState({ kind: "matches", pattern, delimiter: Buffer.from("\n"), adds, divisor: 1000 });
  const counter = counterOver(state, { onCapture: (capture) => captures.push(capture) });
  return { counter, captures, feed: (text) => counter.feed(Buffer.from(text)), n: () => counter.read().n };
}

test("every way of erasing ends a report, and colours are ignored, wherever the reads end", () => {
  const erasers = fc.constantFrom("\r", "\n", "\b\b\b", "\x1b[2K", "\x1b[1G", "\x1b[9D\x1b[K", "\x1b[A\r\n");
  const colours = fc.constantFrom("", "\x1b[32m", "\x1b[01;31m\x1b[K", "\x1b(B\x1b[m");
  holds(fc.array(fc.tuple(colours, fc.nat(99), colours, fc.constant("é"), erasers)), cuts, (reports, sizes) => {
    const { counter, captures } = matching(/^(?<id>\d+)é$/, true);
    for (const chunk of chunked(Buffer.from(reports.flat().join("")), sizes)) counter.feed(chunk);
    assert.deepEqual(
      captures.map(({ id }) => Number(id)),
      reports.map(([, n]) => n),
    );
  });
});

test("a pattern that spells out a code sees it", () => {
  for (const source of ["\\x1b\\[32m(?<n>\\d+)", "\\[\\d+m(?<n>\\d+)", "(?<n>\\d+).{0,4}\\x08"]) {
    const { feed, n } = matching(new RegExp(source));
    feed("\x1b[32m7\x1b[0m\b\n".slice(source.startsWith("(") ? 5 : 0));
    assert.equal(n(), 7, source);
  }
});

test("a pause tries the unfinished line only where nothing can be counted twice or cut", () => {
  for (const [pattern, adds, start, rest, early, late] of [
    [/(?<n>\d+)%/, false, "\r10%\r40%", "\n", 40, 40],
    [/(?<n>\d+)%/, true, "\r10%\r40%", "\n", 10, 50],
    [/at (?<n>\d+)/, false, "at 10\nat 1", "1\n", 10, 11],
    [/at (?<n>\d+)/, false, "at 10\rat 11", "\n", 11, 11],
  ]) {
    const { counter, feed, n } = matching(pattern, adds);
    feed(start);
    counter.pause();
    assert.equal(n(), early);
    feed(rest);
    assert.equal(n(), late);
  }
});

test("only the group item counts, where there is one", () => {
  const { feed, captures } = matching(/jobs: (?<total>\d+)|in (?<desc>\w+)|(?<item>ok)/, true);
  feed("jobs: 3\nin a\nok\nok\n");
  assert.deepEqual(captures, [{ id: undefined, desc: "a", total: 3, step: 2 }]);
});

test("a line over the limit is skipped whole, wherever the reads end", () => {
  for (const sizes of [[1 << 20], [1000], [65_537]]) {
    const { counter, n } = matching(/x/, true);
    for (const chunk of chunked(Buffer.from(`x\n${"x".repeat(200_000)}\n${"x".repeat(65_536)}\n`), sizes))
      counter.feed(chunk);
    assert.equal(n(), 2);
  }
});

test("groups are found among others of every kind", () => {
  const parts = fc.constantFrom("(x)?", "(?:x)?", "\\(?", "[(]?", "[\\](]?", "(?<!y)", "(?=.)", "(?<other>x)?");
  holds(fc.uniqueArray(parts), fc.constantFrom("", "\\k<n>"), (before, after) => {
    const { feed, n } = matching(new RegExp(`^${before.join("")}(?<n>7)${after}`));
    feed("77\n");
    return n() === 7;
  });
});

test("the last count, total and label win, whichever lines give them and wherever the reads end", () => {
  const lines = fc.array(fc.tuple(fc.constantFrom("n", "total", "desc", "other"), fc.nat(99)));
  holds(lines, fc.oneof(cuts, fc.constant([999])), (lines, sizes) => {
    const { counter, captures } = matching(/^(?:n (?<n>\d+)|total (?<total>\d+)|desc (?<desc>\d+))/);
    const text = lines.map((line) => `${line.join(" ")}\n`).join("");
    for (const chunk of chunked(Buffer.from(text), sizes)) counter.feed(chunk);
    for (const group of ["n", "total", "desc"]) {
      const seen = captures.findLast((capture) => capture[group] !== undefined)?.[group];
      assert.equal(String(seen), String(lines.findLast(([name]) => name === group)?.[1]));
    }
  });
});
