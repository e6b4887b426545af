import assert from "node:assert/strict";
import { test } from "node:test";
import { cursorAfter, tailOf, toLineStart } from "../../../src/display/terminal/cursor.js";

for (const [writes, cursor] of [
  [["a\n"], "line start"],
  [["a\n\x1b[0m\r"], "line start"],
  [["a", "\x1b[?25l"], "mid-line"],
  [["a", "\x1b[K"], "mid-line"],
  [["a\r"], "over text"],
  [["a", "\x1b[1G"], "over text"],
  [["a", "\x1b[1G", "\x1b[2K"], "line start"],
  [["a", "\x1b[2K", "\x1b[1G"], "line start"],
  [["a", "\x1b[1G", "\x1b[0K"], "line start"],
  [["a\n", "\x1b[1A"], "over text"],
  [["a", "\x1b[1;1H", "\x1b[0J"], "line start"],
  [["\x1b]0;title\x07"], "line start"],
  [["\x1b]0;title\x1b\\\x07\x1b[38;5;12m"], "line start"],
  [["a", "b\n\x1b[m"], "line start"],
  [["a", ""], "mid-line"],
  [["a", "\x1b[12A"], "mid-line"],
  [["\x1b[12A"], "over text"],
  [["\x1b[A"], "over text"],
  [["\x1b[H"], "over text"],
  [["\x1b[12;1H"], "over text"],
  [["\x1b[12F"], "over text"],
  [["a\x1b[G"], "over text"],
  [["a\x1b[5G\x1b[3;5H"], "mid-line"],
  [["a\r\x1b[J"], "line start"],
  [["a\r\x1b[1K"], "over text"],
]) {
  test(`the cursor after ${JSON.stringify(writes)} is ${cursor}`, () => {
    assert.equal(writes.reduce(cursorAfter, "line start"), cursor);
  });
}

test("the way to an empty row depends on where the cursor is", () => {
  const ways = ["line start", "mid-line", "over text", "unknown"].map((cursor) => toLineStart(cursor, 3));
  assert.deepEqual([...ways, toLineStart("unknown", 0)], ["", "\n", "\n", "   \r\x1b[K", ""]);
});

test("only the end of a long text is kept", () => {
  const text = `${"a".repeat(200)}${"b".repeat(128)}`;
  assert.deepEqual([tailOf(text), tailOf(Buffer.from(text))], ["b".repeat(128), "b".repeat(128)]);
});
