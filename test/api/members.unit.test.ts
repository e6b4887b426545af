import assert from "node:assert/strict";
import { test } from "node:test";
import { StateBar, StatusLine, Tqdm } from "../../src/index.js";
import { emulatedScreen } from "../helpers/screen.js";

test("desc and postfix act as their setters do", async () => {
  const screen = emulatedScreen();
  const bar = new Tqdm({ ...screen.options, barFormat: "{desc}{postfix}" });
  bar.desc = "new";
  bar.postfix = { loss: 1 };
  assert.deepEqual([await screen.rows(), bar.desc, bar.postfix], [["new, loss=1"], "new", { loss: 1 }]);
  bar.close();
});

test("unpause alone leaves out the time since the last update, and frames go on", async () => {
  const screen = emulatedScreen();
  const bar = new Tqdm({ ...screen.options, barFormat: "{n} {elapsed}" });
  screen.now = 1;
  bar.update();
  screen.now = 61;
  bar.refresh();
  bar.unpause();
  screen.now = 62;
  bar.update();
  assert.deepEqual(await screen.rows(), ["2 00:02"]);
  bar.close();
});

test("a status line's colour is that of its text", () => {
  const screen = emulatedScreen();
  const line = new StatusLine("{stage}", { stage: "load" }, { ...screen.options, colour: "green" });
  assert.ok(screen.writes.at(-1).includes("\x1b[32mload\x1b[0m"));
  line.colour = "red";
  assert.ok(screen.writes.at(-1).includes("\x1b[31mload\x1b[0m"));
  assert.equal(String(line), "load");
  line.close();
});

test("a state's count is a field, unless the name has another meaning", () => {
  const states = { passed: {}, total: {}, own: {} };
  const bar = new StateBar({
    states,
    total: 9,
    barFormat: "{passed:02d} {total} {own}",
    fields: { own: "x" },
    display: "none",
  });
  bar.add("passed", 3);
  assert.equal(String(bar), "03 9 x");
  bar.close();
});
