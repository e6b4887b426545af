import assert from "node:assert/strict";
import { test } from "node:test";
import { drawPinned, unpin } from "../../../src/display/terminal/pinned.js";

test("pinned rows stand at the bottom, below the scroll region, in the default colour", () => {
  const text = drawPinned({}, [null, "b"], 10, 9);
  assert.match(text, /\x1b7\x1b\[1;7r\x1b\[m\x1b\[8H[^b]*\r\x1b\[K[^b]*\x1b\[9H.*\rb[^\n]*\x1b8$/);
});

test("only under tmux is a full row made to wrap before the cursor moves", () => {
  const WRAP_IF_FULL = "\x1b[4h \x1b[4l\b\x1b[P";
  assert.equal(unpin({ isTmux: true }), WRAP_IF_FULL + unpin({}));
  assert.equal(drawPinned({ isTmux: true }, ["a"], 10, 9), WRAP_IF_FULL + drawPinned({}, ["a"], 10, 9));
});
