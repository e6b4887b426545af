import assert from "node:assert/strict";
import { test } from "node:test";
import { colourCode } from "../../src/text/colour.js";

test("gray and the bright colours, as other libraries spell them too", () => {
  const names = ["RED", "gray", "grey", "bright_red", "redBright", "bright-white", "bright", "brightredbright"];
  const codes = names.map((name) => colourCode(name)?.slice(2, -1));
  assert.deepEqual(codes, ["31", "90", "90", "91", "91", "97", undefined, undefined]);
});
