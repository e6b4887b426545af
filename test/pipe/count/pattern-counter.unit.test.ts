import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { counterOver, counterState } from "../../../src/pipe/count/counters.js";
import { matcherOver } from "../../../src/pipe/count/pattern-counter.js";
import { chunked, cuts, holds } from "../../helpers/property.js";

function matching(pattern, adds = false, delimiter = "\n") {
  const captures = [];
  const warnings = [];
  const state = counterState({ kind: "matches", pattern, delimiter: Buffer.from(delimiter), adds, divisor: 1000 });
  const counter = counterOver(state, {
    onCapture: (capture) => captures.push(capture),
    warn: (message) => warnings.push(message),
  });
  return {
    state,
    counter,
    captures,
    warnings,
    feed: (text) => counter.feed(Buffer.from(text)),
    n: () => counter.read().n,
  };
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

test("a captured value may be a number, a size, a percentage or a time", () => {
  const values = { 0: 0, 1907: 1907, "12345678901234567": 12345678901234568, " 1,200 ": 1200, "1.5k": 1500, "-4": -4 };
  for (const [text, value] of Object.entries({
    ...values,
    "40%": 40,
    "40  % ": 40,
    "01:30": 90,
    "1:00:01.5": 3601.5,
  })) {
    const { feed, n, warnings } = matching(/<(?<n>.*)>/);
    feed(`<7>\n<${text}>\n`);
    assert.deepEqual([n(), warnings], [value, []], text);
  }
});

for (const group of ["n", "total"]) {
  test(`any other value of ${group} is skipped, with one warning`, () => {
    const { feed, captures, warnings } = matching(new RegExp(`<(?<${group}>.*)>`));
    feed("<7>\n<%4>\n<x>\n< >\n");
    assert.equal(captures.at(-1)[group], 7);
    assert.deepEqual(warnings, [
      `--regex captured "x" as ${group}, which is no number, size or time; such values are skipped`,
    ]);
  });
}

test("steps add up without float noise, and each read reports its own", () => {
  const { feed, n, captures } = matching(/(?<n>\S+)/, true);
  feed("0.1\n0.2\n");
  assert.equal(n(), 0.3);
  feed("0.7\n");
  feed("1234567890123456\n");
  assert.deepEqual([n(), captures.at(-1).step], [1234567890123457, 1234567890123456]);
});

test("of several reports on a line the last sets the count, and only the first adds to it", () => {
  assert.deepEqual(
    [false, true].map((adds) => matching(/(?<n>\d+)%/, adds).feed("1% 2% 3%\n")),
    [3, 1],
  );
});

test("with the group id or item every line is read, though none adds", () => {
  const byId = matching(/(?<id>\w) (?<n>\d)/);
  byId.feed("a 1\nb 2\n");
  assert.deepEqual(
    byId.captures.map(({ id, n }) => id + n),
    ["a1", "b2"],
  );
  assert.equal(matching(/(?<n>\d)|(?<item>ok)/).feed("5\nok\nok\n"), 7);
});

test("the count is unset until a match gives one, and a last line needs no delimiter", () => {
  const { counter, feed, captures } = matching(/of (?<total>\d)|at (?<n>\d)/);
  feed("other\n");
  assert.deepEqual(captures, []);
  feed("of 9\nat 5");
  assert.deepEqual(counter.read(), { n: 0, isUnset: true });
  counter.end();
  assert.deepEqual(counter.read(), { n: 5, isUnset: false });
});

for (const [input, isWarned] of [
  ["a\nb\n", true],
  ["a", true],
  ["", false],
  ["x\na", false],
]) {
  test(`${JSON.stringify(input)} gives ${isWarned ? "a" : "no"} warning that nothing matched`, () => {
    const { counter, feed, warnings } = matching(/x/, true);
    feed(input);
    counter.end();
    assert.equal(/^--regex matched nothing/.test(warnings.join()), isWarned);
  });
}

test("a pattern that runs away is dropped, with one warning", () => {
  const { counter, feed, warnings, n } = matching(/^(a+)+b/, true);
  feed(`ab\n${"a".repeat(60)}\nab`);
  feed("\nab\n");
  counter.end();
  assert.equal(n(), 1);
  assert.deepEqual(warnings, [
    "--regex took over a second, so it is dropped as the data flows on; avoid nested repeats such as (a+)+",
  ]);
});

test("a matcher says which lines are reports, and testing one doesn't count it", () => {
  const { state } = matching(/at (?<n>\d)/);
  const matcher = matcherOver(state, {});
  const reports = [];
  matcher.count(["at 1", "error", "at 2"], (index) => reports.push(index));
  assert.deepEqual([reports, matcher.matches("at 3"), matcher.matches("error"), state.n], [[0, 2], true, false, 2]);
  assert.equal(matcher.mayMatchMessages, false);
});

test("an unfinished line is reported once, however often the input pauses", () => {
  const { counter, feed, captures } = matching(/at (?<n>\d+)/);
  counter.pause();
  feed("at 1");
  counter.pause();
  counter.pause();
  assert.deepEqual(
    captures.map(({ n }) => n),
    [1],
  );
});

for (const [input, delimiter, lines] of [
  ["\na\n\nb\r\n\nc\r\r\nd\n\r\n", "\n", ["", "a", "", "b", "", "c", "d", ""]],
  ["a\r\nb\nc\r", "\r\n", ["a", "b", "c"]],
  ["a\rb\r;c;", "\r;", ["a\rb", "c;"]],
  ["a\x01\x02b\nc\r", "\x01\x02", ["a", "b\nc"]],
  ["\ufeffé\ufeff\n\x1b[1;31mb\x1b[?25l\x1b[12;3Hc\x1b8d", "\n", ["é\ufeff", "b", "c", "d"]],
]) {
  test(`the lines of ${JSON.stringify(input)}, wherever the reads end`, () => {
    for (const sizes of [[1], [2], [99]]) {
      const { counter, captures } = matching(/^(?<id>.*)$/s, true, delimiter);
      for (const chunk of chunked(Buffer.from(input), sizes)) counter.feed(chunk);
      counter.end();
      assert.deepEqual(
        captures.map(({ id }) => id),
        lines,
      );
    }
  });
}

test("an endless line takes no memory", () => {
  const { state, feed, n } = matching(/x/, true, "ab");
  feed(`${"x".repeat(100_000)}a`);
  assert.ok(state.unfinished.length < 10);
  feed("bxab");
  assert.equal(n(), 1);
});
