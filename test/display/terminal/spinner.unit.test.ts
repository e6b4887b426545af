import assert from "node:assert/strict";
import { test } from "node:test";
import { TIMED_FORMATS } from "../../../src/format/meter.js";
import { Tqdm } from "../../../src/index.js";
import { emulatedScreen, log } from "../../helpers/screen.js";

const step = (options) => new Tqdm({ desc: "build", barFormat: TIMED_FORMATS.labelled, ...options });

test("the spinner turns ten times a second", async () => {
  const screen = emulatedScreen();
  const bar = step(screen.options);
  const seen = [];
  for (screen.now of [0, 0.1, 0.2, 1]) {
    bar.refresh();
    seen.push(...(await screen.rows()));
  }
  bar.close();
  assert.deepEqual(seen, ["⠋ build: 00:00", "⠙ build: 00:00", "⠹ build: 00:00", "⠋ build: 00:01"]);
});

for (const [status, ascii, row] of [
  ["done", false, "✔ build: 00:04"],
  ["failed", false, "✖ build: 00:04, failed"],
  ["cancelled", false, "✖ build: 00:04"],
  ["done", true, "+ build: 00:04"],
  ["failed", true, "x build: 00:04, failed"],
]) {
  test(`a step that is ${status} ends as "${row}"`, async () => {
    const screen = emulatedScreen();
    const bar = step({ ...screen.options, ascii });
    screen.now = 4;
    bar.close(status);
    assert.deepEqual(await screen.rows(), [row]);
  });
}

test("the spinner counts towards the row's width", async () => {
  for (const [columns, ncols] of [[20], [60, 19]]) {
    const screen = emulatedScreen(columns);
    step({ ...screen.options, desc: "a label that is far too long", ncols }).close();
    assert.deepEqual(await screen.rows(), ["✔ a label t…: 00:00"]);
  }
});

test("a bar with a percentage, and a log line, have no sign", async () => {
  const [screen, output] = [emulatedScreen(), log()];
  step({ ...screen.options, barFormat: TIMED_FORMATS.expected, total: 1 }).close();
  step(output.options).close();
  step({ ...output.options, display: "bar" }).close();
  assert.match((await screen.rows())[0], /^build: +0%/);
  assert.match(output.text, /^build: 00:00\n[^✔⠋]*$/);
});
