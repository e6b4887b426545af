import assert from "node:assert/strict";
import { test } from "node:test";
import { BarGroup } from "../../../src/index.js";
import { emulatedScreen } from "../../helpers/screen.js";

test("a group hides chosen names and tiny totals", async () => {
  const screen = emulatedScreen();
  const group = new BarGroup({ ...screen.options, barFormat: "{desc} {n}", hide: ["noise"], minTotal: 5 });
  group.bar("tiny", { total: 2 });
  for (const name of ["files", "noise", "tiny", "files"]) group.update(name);
  assert.equal(group.bar("noise").n, 1);
  group.close();
  assert.deepEqual(await screen.rows(), ["files 2"]);
});
