import assert from "node:assert/strict";
import { test } from "node:test";
import { StatusLine, Tqdm } from "../../../src/index.js";
import { emulatedScreen } from "../../helpers/screen.js";

test("a status line shows its fields", async () => {
  const screen = emulatedScreen();
  const line = new StatusLine("{stage}: {file} [{elapsed}]", { stage: "read", file: "a" }, screen.options);
  screen.now = 3;
  line.set({ file: "b\n" });
  assert.deepEqual(await screen.rows(), ["read: b\\n [00:03]"]);
  line.close();
});

test("a status line that fails says so, once and in red", async () => {
  const screen = emulatedScreen();
  for (const format of ["{stage}", "{stage}: {status}"]) {
    new StatusLine(format, { stage: "read" }, screen.options).close("failed");
    assert.match(screen.writes.at(-1), /\x1b\[31mread/);
  }
  assert.deepEqual(await screen.rows(), ["read, failed", "read: failed"]);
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

test("a status line whose child has failed ends as failed", () => {
  const { options } = emulatedScreen();
  const parent = new StatusLine("{stage}", { stage: "load" }, options);
  new Tqdm({ ...options, parent }).close("failed");
  parent.close();
  assert.equal(parent.snapshot().status, "failed");
});
