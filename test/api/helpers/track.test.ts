import { test } from "node:test";
import { TMUX, terminal } from "../../helpers/tmux.js";

const PRELUDE = `import { execSync } from "node:child_process";
  import { Tqdm, track, trange, write } from "tqdm-node";
  const gate = (name) => execSync("gate " + name);
  const barFormat = "{desc} {n}";`;
const inTerminal = (t, source) => terminal(t, "node main.mjs; echo end", { files: { "main.mjs": PRELUDE + source } });

test("track keeps moving while execSync blocks", TMUX, async (t) => {
  const screen = inTerminal(
    t,
    `track(() => { const below = new Tqdm({ desc: "below", barFormat, leave: false }); gate("go"); below.close(); }, { desc: "build", expected: 1 });`,
  );
  await screen.shows(/^build: {2}99%\|.*\[00:0[2-9]<\?\]\nbelow 0$/);
  screen.open("go");
  await screen.shows(/^build: 100%\|█+\| \[00:\d\d<00:00\]\nend$/);
});

test("track keeps to its delay while the thread is blocked", TMUX, async (t) => {
  const screen = inTerminal(
    t,
    `track(() => execSync("sleep 1.5"), { desc: "early", delay: 60 });
    track(() => gate("go"), { desc: "late", delay: 1, leave: false });`,
  );
  await screen.shows(/^[⠀-⣿] late: .*00:0[1-9].*$/);
  screen.open("go");
  await screen.shows(/^end$/);
});
