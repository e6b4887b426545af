import assert from "node:assert/strict";
import { test } from "node:test";
import { cursorAfter } from "../../../src/display/terminal/cursor.js";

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
]) {
  test(`the cursor after ${JSON.stringify(writes)} is ${cursor}`, () => {
    assert.equal(writes.reduce(cursorAfter, "line start"), cursor);
  });
}
