import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { seconds } from "../../src/options/kinds.js";
import { parseOption, UsageError } from "../../src/options/read.js";
import { OPTION_NAMES } from "../../src/options/table.js";
import { parseAmount, parseClockTime } from "../../src/text/amount.js";
import { unescapeBytes } from "../../src/text/unescape.js";
import { holds } from "../helpers/property.js";

test("amounts are read as people write them", () => {
  const written = {
    " 12 ": 12,
    "1,200": 1200,
    "1_200": 1200,
    "1e6": 1e6,
    "1.5G": 1.5e9,
    "1.5GB": 1.5e9,
    "1.5 GiB": 1.5 * 2 ** 30,
    "2,5k": 2500,
  };
  for (const [text, value] of Object.entries(written)) assert.equal(parseAmount(text), value, text);
  assert.equal(parseAmount("1.5M", 1024), 1572864);
  for (const text of ["", "abc", "1,2,3", "1..2", "0x10", "5 apples"]) assert.ok(Number.isNaN(parseAmount(text)), text);
});

test("any whole number survives being written plainly or in groups", () => {
  holds(fc.maxSafeNat(), (n) => {
    const grouped = n.toLocaleString("en-US");
    for (const text of [String(n), grouped, grouped.replaceAll(",", "_")]) assert.equal(parseAmount(text), n);
  });
});

test("times take units", () => {
  holds(fc.nat(99), fc.nat(99), fc.nat(99), (h, m, s) => seconds.parse(`${h}h${m}m${s}s`) === h * 3600 + m * 60 + s);
  assert.deepEqual(["1d2h", "0.5", "250ms", "-1", "", "soon"].map(seconds.parse), [
    93_600,
    0.5,
    0.25,
    undefined,
    undefined,
    undefined,
  ]);
});

test("any bytes can be written as escapes", () => {
  holds(fc.uint8Array(), (bytes) => {
    for (const spell of [
      (byte) => `\\x${byte.toString(16).padStart(2, "0")}`,
      (byte) => `\\${byte.toString(8).padStart(3, "0")}`,
    ]) {
      assert.deepEqual([...unescapeBytes(Array.from(bytes, spell).join(""))], [...bytes]);
    }
  });
  assert.equal(unescapeBytes(String.raw`é\0\r\n\\\q`).toString(), "é\0\r\n\\\\q");
});

test("any text is read, or refused in one line that names its option", () => {
  holds(fc.constantFrom(...OPTION_NAMES), fc.string({ unit: "binary-ascii" }), (name, text) => {
    try {
      return parseOption(name, { text, source: "--flag" }) !== undefined;
    } catch (error) {
      return error instanceof UsageError && /^--flag [ -~]*$/.test(error.message);
    }
  });
});

test("clock times are seconds", () => {
  holds(
    fc.nat(99),
    fc.nat(59),
    fc.nat(59),
    (h, m, s) => parseClockTime(`${h}:${m}:${s}.5`) === h * 3600 + m * 60 + s + 0.5,
  );
  assert.deepEqual(["01:23", "-00:00:01.5", "1:x"].map(parseClockTime), [83, -1.5, Number.NaN]);
});
