import assert from "node:assert/strict";
import { test } from "node:test";
import {
  drawInPlace,
  eraseEcho,
  eraseResized,
  linesAboveCursor,
  terminalRow,
} from "../../../src/display/terminal/in-place.js";

const STREAM = { isTTY: false };
const TERMINAL = { isTTY: true, terminalFd: 2 };
const PAST_END = "\x1b[9999C ";
const row = (text) => terminalRow(text, 4);

test("a row is drawn without wrapping, and is erased to its end unless it fills the window", () => {
  assert.equal(terminalRow("abc", 4), "\x1b[?7l\rabc\x1b[K\x1b[?7h\r");
  assert.equal(terminalRow("abcd", 4), "\x1b[?7l\rabcd\x1b[?7h\r");
  assert.equal(terminalRow("abc", 0), terminalRow("abc", 4));
});

for (const [behaviour, traits, old, live, finished, text] of [
  ["an unchanged frame writes nothing", TERMINAL, ["a"], ["a"], [], ""],
  ["only a changed row is written", TERMINAL, ["a", "b"], ["c", "b"], [], `\x1b[1A${row("c")}\n${PAST_END}`],
  ["a last line is written though it is unchanged", TERMINAL, ["a"], [], ["a"], `${row("a")}\n`],
  ["a full row is written again to rest past its end", TERMINAL, [], ["abcd"], [], `${row("abcd")}\rabcd`],
  ["below another program's row, the cursor returns to the top", TERMINAL, [], [null, "a"], [], `\n${row("a")}\x1b[1A`],
  ["a terminal that no other program shares needs no rest", { isTTY: true }, [], ["a"], [], row("a")],
  ["a stream gets spaces instead of escapes", STREAM, ["abc"], ["d"], [], "\rd  "],
  ["a stream's first row needs no spaces", STREAM, [], ["d"], [], "\rd"],
  ["a stream's row is erased with spaces", STREAM, ["ab"], [], [], "\r  \r"],
]) {
  test(behaviour, () => assert.equal(drawInPlace(traits, old, { live, finished }, 4), text));
}

test("there is no echo to erase unless the cursor rests past a row", () => {
  assert.deepEqual([eraseEcho(TERMINAL, [], 4), eraseEcho(STREAM, ["a"], 4)], ["", ""]);
});

for (const [rewraps, columns, lines] of [
  [undefined, 4, 2],
  ["above the cursor", 0, 2],
  ["above the cursor", 4, 4],
  ["all", 4, 6],
]) {
  test(`a terminal that rewraps ${rewraps ?? "nothing"} at ${columns} columns has ${lines} lines to erase`, () => {
    const [traits, rows] = [{ ...TERMINAL, rewraps }, ["123456789", "", "a"]];
    assert.equal(linesAboveCursor(traits, rows, 10, columns), lines);
    assert.ok(eraseResized(traits, rows, 10, columns).startsWith(`\r\x1b[${lines}A`));
  });
}
