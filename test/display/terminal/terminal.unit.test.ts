import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Tqdm, write } from "../../../src/index.js";
import { emulatedScreen } from "../../helpers/screen.js";

const named = (screen, desc, options) => new Tqdm({ ...screen.options, desc, barFormat: "{desc} {n}", ...options });

test("a frame is one write, and an unchanged one is none", async () => {
  const screen = emulatedScreen();
  const bar = named(screen, "a");
  screen.now = 1;
  bar.update();
  bar.refresh();
  assert.equal(screen.writes.length, 2);
  assert.deepEqual(await screen.rows(), ["a 1"]);
  bar.close();
});

test("bars close in any order with no ghost rows, and the prompt lands below", async () => {
  const plan = fc.array(fc.boolean(), { minLength: 1, maxLength: 9 }).chain((leaves) => {
    const order = fc.shuffledSubarray([...leaves.keys()], { minLength: leaves.length });
    return fc.tuple(fc.constant(leaves), order, fc.boolean());
  });
  for (const [leaves, order, isPinned] of fc.sample(plan, { seed: 7, numRuns: 80 })) {
    const screen = emulatedScreen(40, 6);
    const bars = leaves.map((leave, index) =>
      named(screen, `bar${index}`, { leave, position: isPinned ? index : null }),
    );
    const expected = [];
    for (const index of order) {
      write(`closing ${index}`, { file: screen.file });
      bars[index].close();
      expected.push(`closing ${index}`, ...(leaves[index] ? [`bar${index} 0`] : []));
    }
    screen.file.write("$");
    assert.deepEqual(await screen.rows(), [...expected, "$"]);
  }
});

test("rows past the terminal's height collapse, and come back", async () => {
  const screen = emulatedScreen(40, 4);
  const bars = ["a", "b", "c", "d"].map((desc) => named(screen, desc, { leave: false }));
  assert.deepEqual(await screen.rows(), ["a 0", "b 0", " ... (more hidden) ..."]);
  bars[0].close();
  assert.deepEqual(await screen.rows(), ["b 0", "c 0", "d 0"]);
  for (const bar of bars) bar.close();
});

test("position picks the row", async () => {
  const screen = emulatedScreen();
  const bars = [named(screen, "low", { position: 2 }), named(screen, "top")];
  assert.deepEqual(await screen.rows(), ["top 0", "", "low 0"]);
  for (const bar of bars) bar.close();
});

test("leave null keeps only the top bar", async () => {
  const screen = emulatedScreen();
  const bars = [named(screen, "low", { position: 2, leave: null }), named(screen, "top", { leave: null })];
  for (const bar of bars) bar.close();
  assert.deepEqual(await screen.rows(), ["top 0"]);
});

test("a bar that closes within its delay never shows", async () => {
  const screen = emulatedScreen();
  const bars = [named(screen, "late", { delay: 5 }), named(screen, "prompt")];
  assert.deepEqual(await screen.rows(), ["prompt 0"]);
  for (const bar of bars) bar.close();
  assert.deepEqual(await screen.rows(), ["prompt 0"]);
});
