import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import stringWidth from "string-width";
import { checkTemplate } from "../../src/format/check-template.js";
import { formatMeter } from "../../src/format/meter.js";
import { FormatError, formatNumber, parseSpec } from "../../src/format/spec.js";
import { holds } from "../helpers/property.js";
import { needs } from "../helpers/shell.js";

test("fills share the free width evenly", () => {
  holds(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 10, max: 200 }), (fills, ncols) => {
    const line = formatMeter({ n: 1, ncols, barFormat: `${"x{fill}".repeat(fills)}x` });
    const gaps = line
      .split("x")
      .slice(1, -1)
      .map(({ length }) => length);
    assert.deepEqual([line.length, Math.max(...gaps) - Math.min(...gaps) <= 1], [ncols, true]);
  });
});

test("a fill is one space where the width is unknown, and gives way to a field of that name", () => {
  assert.equal(formatMeter({ n: 1, barFormat: "a{fill}b" }), "a b");
  assert.equal(formatMeter({ n: 1, ncols: 20, barFormat: "a{fill}b", fields: { fill: 7 } }), "a7b");
});

test("equals 600 recorded outputs of Python tqdm 4.69", () => {
  const lines = readFileSync(join(__dirname, "../data/python-meters.jsonl"), "utf8").trim().split("\n");
  assert.equal(lines.length, 600);
  for (const { state, text } of lines.map((line) => JSON.parse(line))) assert.equal(formatMeter(state), text);
});

for (const [difference, state, text] of [
  ["past the total", { n: 20, total: 10, elapsed: 1 }, "200%|██████████| 20/10 [00:01<00:00, 20.00it/s]"],
  ["nearly done", { n: 999, total: 1000, elapsed: 1, ncols: 0 }, " 99% 999/1000 [00:01<00:00, 999.00it/s]"],
  [
    "a long description",
    { n: 1, total: 2, ncols: 40, desc: "x".repeat(50) },
    "xxxxx…:  50%|▌| 1/2 [00:00<?, ?it/s]".replace("x", "xxxxx"),
  ],
  ["an unknown value", { n: 1, barFormat: "{total:d} {rate:.1f} {eta:%H}" }, "? ? ?"],
  ["float noise", { n: 0.1 + 0.1 + 0.1, barFormat: "{n_fmt} {n}" }, "0.3 0.3"],
  [
    "control characters",
    { n: 1, desc: "a\nb\x1b]0;t\x07\x1b[31m", barFormat: "{desc}" },
    "a\\nb\\x1b]0;t\\x07\x1b[31m",
  ],
]) {
  test(`differs from Python on ${difference}`, () => assert.equal(formatMeter(state), text));
}

test("a line never exceeds its width, whatever the description", () => {
  const desc = fc
    .array(fc.constantFrom("a", "漢", "e\u0301", "👩‍👩‍👧", "\n", "\x1b[1m", " "))
    .map((parts) => parts.join(""));
  holds(desc, fc.integer({ min: 1, max: 90 }), fc.nat(200), (desc, ncols, n) => {
    assert.ok(stringWidth(formatMeter({ n, total: 100, elapsed: 3, desc, ncols })) <= ncols);
  });
});

test("number specs agree with Python's format()", needs("python3"), () => {
  const spec = fc
    .tuple(
      ...[
        ["", "<", "*^", "0="],
        ["", "+", " "],
        ["", "0"],
        ["", "9", "14"],
        ["", ","],
        ["", ".0", ".3"],
        ["", "f", "e", "g", "%"],
      ].map((choices) => fc.constantFrom(...choices)),
    )
    .map((parts) => parts.join(""));
  const value = fc.oneof(
    fc.double({ min: -1e18, max: 1e18, noNaN: true }),
    fc.integer({ min: -9999, max: 9999 }).map((n) => n / 8),
  );
  const cases = fc.sample(
    fc.tuple(
      value.map((n) => n + 0),
      spec,
    ),
    { seed: 1, numRuns: 3000 },
  );
  const script = "import json,sys; print(json.dumps([format(float(v), s) for v, s in json.load(sys.stdin)]))";
  const expected = JSON.parse(execFileSync("python3", ["-c", script], { input: JSON.stringify(cases) }).toString());
  assert.deepEqual(
    cases.map(([n, text]) => formatNumber(n, parseSpec(text))),
    expected,
  );
});

test("a template is refused with its cause", () => {
  for (const [format, cause] of [
    ["{nope}", /no field \{nope\}/],
    ["{n", /unmatched/],
    ["{bar:10001}", /limit is 10,000/],
    ["{n:99999d}", /limit is 10,000/],
    ["{desc:d}", /is text/],
    ["{n.constructor}", /has no part/],
    ["{process.exit(1)}", /not a field/],
  ]) {
    assert.throws(() => checkTemplate(format), cause);
  }
});

test("any text is either refused as a template or can be drawn", () => {
  const piece = fc.constantFrom(
    "{",
    "}",
    "n",
    "bar",
    "eta",
    "desc",
    ":",
    "!r",
    ".",
    "2",
    "f",
    "%H",
    "[",
    "]",
    "postfix",
    "-",
  );
  holds(fc.array(piece, { maxLength: 8 }), (pieces) => {
    const barFormat = pieces.join("");
    try {
      checkTemplate(barFormat);
    } catch (error) {
      return error instanceof FormatError;
    }
    return typeof formatMeter({ n: 1, total: 3, elapsed: 1, barFormat }) === "string";
  });
});
