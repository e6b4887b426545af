import assert from "node:assert/strict";
import { test } from "node:test";
import { suspend, Tqdm } from "../../../src/index.js";
import { emulatedScreen } from "../../helpers/screen.js";
import { TMUX, terminal } from "../../helpers/tmux.js";

/** A bar that has done ten items a second for two seconds. */
function steadyBar(screen, options) {
  const bar = new Tqdm({ ...screen.options, total: 1000, barFormat: "bar {n}", ...options });
  const run = (steps) => {
    for (let step = 0; step < steps; step++) {
      screen.now += 0.125;
      bar.update(1.25);
    }
  };
  run(16);
  return { bar, run, pace: () => [bar.snapshot().rate, bar.snapshot().elapsed].map((n) => Number(n.toFixed(6))) };
}

test("bars leave the screen until the promise settles", async () => {
  const screen = emulatedScreen();
  const { bar } = steadyBar(screen);
  const during = await suspend(async () => {
    screen.now += 1;
    bar.update();
    return screen.rows();
  });
  assert.deepEqual([during, await screen.rows()], [[], ["bar 21"]]);
  bar.close();
});

test("an error passes through, and the bars come back", async () => {
  const screen = emulatedScreen();
  const { bar } = steadyBar(screen);
  assert.throws(() => suspend(() => suspend(() => assert.fail("own"))), /own/);
  await assert.rejects(
    suspend(async () => assert.fail("own")),
    /own/,
  );
  assert.deepEqual(await screen.rows(), ["bar 20"]);
  bar.close();
});

test("a last line waits for the end of the suspension", async () => {
  const screen = emulatedScreen();
  const { bar } = steadyBar(screen);
  const during = await suspend(() => {
    bar.close();
    return screen.rows();
  });
  assert.deepEqual([during, await screen.rows()], [[], ["bar 20"]]);
});

test("the wait at a prompt doesn't lower the rate", () => {
  const screen = emulatedScreen();
  const { bar, run, pace } = steadyBar(screen);
  suspend(() => (screen.now += 100));
  run(8);
  assert.deepEqual(pace(), [10, 3]);
  bar.close();
});

test("work that goes on meanwhile doesn't raise it", () => {
  const screen = emulatedScreen();
  const { bar, run, pace } = steadyBar(screen);
  suspend(() => run(16));
  run(8);
  assert.deepEqual(pace(), [10, 5]);
  bar.close();
});

test("a suspension that is each item's work counts as work", () => {
  const screen = emulatedScreen();
  const bar = new Tqdm(screen.options);
  for (let item = 0; item < 5; item++) {
    suspend(() => (screen.now += 2));
    bar.update();
  }
  bar.close();
  assert.deepEqual([bar.snapshot().rate, bar.snapshot().elapsed], [0.5, 10]);
});

test("what is counted during pause() doesn't raise the rate", () => {
  const screen = emulatedScreen();
  const { bar, run, pace } = steadyBar(screen);
  bar.pause();
  run(80);
  bar.unpause();
  run(8);
  assert.deepEqual([bar.n, ...pace()], [130, 10, 3]);
  bar.close();
  assert.equal(bar.snapshot().rate, 10);
});

test("a child's bar leaves too, and a child that is run meanwhile shows its own", TMUX, async (t) => {
  const main = `import { execSync, spawn } from "node:child_process"; import { suspend, Tqdm } from "tqdm-node";
    const bar = new Tqdm({ barFormat: "own" });
    spawn("gate end | tqdm --bar_format child", { shell: true, stdio: "inherit" });
    await new Promise((resolve) => spawn("gate", ["go"]).on("exit", resolve));
    suspend(() => execSync("gate more | tqdm --bar_format inner", { stdio: "inherit" }));
    globalThis.kept = bar;`;
  const screen = terminal(t, "node main.mjs", { files: { "main.mjs": main } });
  await screen.shows(/^own\nchild$/);
  screen.open("go");
  await screen.shows(/^inner$/);
  screen.open("more");
  await screen.shows(/^inner\nown\nchild$/);
});
