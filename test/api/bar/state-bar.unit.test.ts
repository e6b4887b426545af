import assert from "node:assert/strict";
import { test } from "node:test";
import { StateBar } from "../../../src/index.js";
import { emulatedScreen } from "../../helpers/screen.js";

test("a state bar counts only outcomes, and reads without colour", async () => {
  const screen = emulatedScreen(80);
  const bar = new StateBar({ ...screen.options, total: 1000, barFormat: "|{bar:10}| {n}{postfix}" });
  bar.add("running", 801);
  bar.move("running", "passed", 500);
  bar.move("running", "failed");
  bar.add("skipped", 100);
  assert.throws(() => bar.move("failed", "passed", 2), RangeError);
  assert.throws(() => bar.move("running", "lost"), /no state "lost"/);
  bar.close();
  assert.deepEqual(await screen.rows(), ["|█████x->> | 601, passed=500, failed=1, skipped=100, running=300"]);
  assert.match(screen.writes.at(-1), /\x1b\[31mx/);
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
