import assert from "node:assert/strict";
import { test } from "node:test";
import { Tqdm, tqdm } from "../../src/index.js";
import { emulatedScreen, watched } from "../helpers/screen.js";
import { TMUX, terminal } from "../helpers/tmux.js";

test("a label is on the screen before the work that it names", () => {
  const screen = emulatedScreen();
  const names = Array.from({ length: 300 }, (_, index) => `file${index}`);
  const bar = tqdm(names, { ...screen.options, barFormat: "{desc}{postfix}." });
  for (const name of bar) {
    bar.setDescription(name);
    bar.setPostfix({ name });
    assert.ok(screen.writes.at(-1).includes(`${name}, name=${name}.`), name);
    screen.now += 0.01;
  }
});

test("a hot loop's labels soon go back to mininterval", () => {
  const screen = emulatedScreen();
  const bar = new Tqdm(screen.options);
  for (let step = 0; step < 100_000; step++) {
    screen.now += 1e-5;
    bar.setPostfix({ step });
    bar.update();
  }
  bar.close();
  assert.ok(screen.writes.length <= 50 + 12, String(screen.writes.length));
});

test("onProgress keeps to mininterval all the same", () => {
  const [screen, seen] = [emulatedScreen(), watched()];
  const bar = new Tqdm({ ...screen.options, onProgress: seen.options.onProgress });
  bar.setDescription("new");
  assert.deepEqual([screen.writes.length, seen.seen.length], [2, 1]);
  bar.close();
});

test("colour and leave can be set later", async () => {
  const screen = emulatedScreen();
  const bar = new Tqdm({ ...screen.options, total: 2, initial: 1 });
  bar.colour = "blue";
  assert.match(screen.writes.at(-1), /\x1b\[34m█/);
  assert.throws(() => (bar.colour = "orange"), /colour must be/);
  bar.leave = false;
  bar.close();
  assert.deepEqual([await screen.rows(), bar.colour, bar.leave], [[], "blue", false]);
});

test("a bar as a string is its line", () => {
  const bar = new Tqdm({ desc: "a", total: 2, initial: 1, colour: "red", display: "none", clock: () => 0 });
  assert.equal(`${bar}`, "a:  50%|█████     | 1/2 [00:00<?, ?it/s]");
});

/** Far more labels than can be drawn, each before 50 µs of work, and then one before a step that blocks. */
const QUICK_THEN_SLOW = `
  for (let step = 0; step < 3000; step++) {
    label(bar, "quick" + step);
    for (const end = performance.now() + 0.05; performance.now() < end; );
    bar.update();
  }
  label(bar, "slow");
  process.getBuiltinModule("node:child_process").execSync("gate end");`;

for (const [kind, create, label, expected] of [
  ["description", "new Tqdm()", "bar.setDescription(text)", /^slow: 3000it \[/],
  ["postfix", "new Tqdm()", "bar.setPostfix({ file: text })", /^3000it \[.*, file=slow\]$/],
  ["Map as a postfix", "new Tqdm()", 'bar.setPostfix(new Map([["file", text]]))', /^3000it \[.*, file=slow\]$/],
  ["status line's field", 'new StatusLine("at {text}", { text: "" })', "bar.set({ text })", /^at slow$/],
]) {
  test(`after many quick steps, the ${kind} of one that blocks shows`, TMUX, async (t) => {
    const source = `import { StatusLine, Tqdm } from "tqdm-node";
      const [bar, label] = [${create}, (bar, text) => ${label}]; ${QUICK_THEN_SLOW}`;
    await terminal(t, "node main.mjs", { files: { "main.mjs": source } }).shows(expected);
  });
}

test("a label that another thread drew leaves no extra row", TMUX, async (t) => {
  const source = `import { Tqdm } from "tqdm-node";
    const [bar, label] = [new Tqdm(), (bar, text) => bar.setDescription(text)]; ${QUICK_THEN_SLOW}
    console.log("text");
    label(bar, "last");
    bar.close();`;
  const screen = terminal(t, "node main.mjs; echo over", { files: { "main.mjs": source } });
  await screen.shows(/^slow: /);
  screen.open("end");
  await screen.shows(/^text\nlast: 3000it .*\nover$/);
});

for (const kind of ["threadMap", "processMap"]) {
  test(`the label of a blocked task of ${kind} shows`, TMUX, async (t) => {
    const files = {
      "task.mjs": `const label = (bar, text) => bar.setDescription(text);
        export default (_, { bar }) => { ${QUICK_THEN_SLOW} };`,
      "main.mjs": `import { ${kind} } from "tqdm-node"; await ${kind}("task.mjs", [1], { workerBars: true });`,
    };
    await terminal(t, "node main.mjs", { files }).shows(/^slow: /m);
  });
}
