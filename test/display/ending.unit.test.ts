import assert from "node:assert/strict";
import { test } from "node:test";
import { worstEnding } from "../../src/display/ending.js";
import { barHtml } from "../../src/display/html.js";
import { formatMeter, Tqdm } from "../../src/index.js";
import { emulatedScreen, log } from "../helpers/screen.js";

test("a failed bar says so in red on a terminal", async () => {
  const screen = emulatedScreen();
  new Tqdm({ ...screen.options, total: 3, initial: 3, colour: "green" }).close("failed");
  assert.match((await screen.rows())[0], /^100%.*, failed\]$/);
  assert.deepEqual(screen.writes.at(-1).match(/\x1b\[\d+m/g), ["\x1b[31m", "\x1b[0m"]);
});

test("a failed bar says so without colour in a log", () => {
  const output = log();
  new Tqdm({ ...output.options, postfix: "a" }).close("failed");
  assert.equal(output.text, "0it [00:00, ?it/s, failed, a]\n");
});

test("the word outlasts the numbers in a narrow window", () => {
  assert.equal(formatMeter({ n: 1, total: 2, elapsed: 1, status: "failed", ncols: 20 }), " 50%|▌| 1/2 [ failed");
});

test("a format of the user's is left alone, and has {status}", () => {
  assert.equal(formatMeter({ n: 1, status: "failed", barFormat: "{n}{postfix}: {status}" }), "1: failed");
});

test("a job that is done short of its total isn't shown as done", () => {
  const snapshot = { ...new Tqdm({ total: 100, initial: 59, display: "none" }).snapshot(), status: "done" };
  assert.equal(worstEnding([{ ...snapshot, n: 100 }, snapshot]), "ended short, at 59%");
  assert.match(barHtml({ snapshot, look: {} }), /background:#d29922.*<b>ended short, at 59%/);
});
