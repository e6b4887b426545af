import assert from "node:assert/strict";
import { test } from "node:test";
import { needs } from "../helpers/shell.js";
import { TMUX, terminal } from "../helpers/tmux.js";

const STALLED = "(seq 5; gate go) | tqdm --total 10 --null; echo end";

test("the clock ticks in a stall", TMUX, async (t) => {
  await terminal(t, STALLED).shows(/5\/10 \[00:(?!00)/);
});

test("the bar fills the window, before and after a resize", TMUX, async (t) => {
  const screen = terminal(t, STALLED, { columns: 100 });
  const [wide] = await screen.shows(/5\/10 .*\]$/);
  assert.equal(wide.length, 99);
  screen.resize(60);
  await screen.shows(/^.{58}\]$/m);
  screen.open("go");
  // The wrapped half of the top row, which tmux pushes into its history, is gone too.
  await screen.shows(process.platform === "linux" ? /^.{58}\]\nend$/ : /^.{58}\]\nend$/m);
});

test("data on the same terminal never mixes with the bar, half lines included", TMUX, async (t) => {
  const screen = terminal(t, "(echo one; printf tw; gate go; echo o; printf three) | tqdm; echo end");
  await screen.shows(/^one\ntw$/);
  screen.open("go");
  await screen.shows(/^one\ntwo\nthree\n3it \[.*\]\nend$/);
});

test("Ctrl-C in a flood of data leaves the last frame on its own row", TMUX, async (t) => {
  const screen = terminal(t, "trap : INT; (trap '' INT; yes) | tqdm; echo status $?");
  await screen.shows(/y\ny\n/);
  screen.type("C-c");
  await screen.shows(/\n\d+it \[.*\]\nstatus 130$/);
});

test("--leave False leaves nothing", TMUX, async (t) => {
  await terminal(t, "seq 50 | tqdm --leave False --null; echo end").shows(/^end$/);
});

test("a terminal of 0x0 has an unknown width", TMUX, async (t) => {
  await terminal(t, "stty cols 0 rows 0; seq 5 | tqdm --total 5 --null").shows(/^100%\|█{10}\| 5\/5 .*$/);
});

test("TERM=dumb gets lines", TMUX, async (t) => {
  const screen = terminal(t, "(seq 2; gate go) | TERM=dumb tqdm --null; echo end");
  await screen.shows(/^2it .*\]$/m);
  screen.open("go");
  await screen.shows(/^2it .*\n2it .*\nend$/m);
});

test("a bad option doesn't wait for a terminal's input", TMUX, async (t) => {
  await terminal(t, "tqdm --nope; echo status $?").shows(/unknown option.*\nstatus 2$/);
});

test("less keeps its terminal modes after tqdm has ended", needs("tmux", "less"), async (t) => {
  const screen = terminal(t, "(seq 99; gate go) | (tqdm --disable; touch ended.open) | less; echo end");
  await screen.shows(/23\n:/);
  screen.open("go");
  await screen.shows({ test: () => require("node:fs").existsSync(`${screen.cwd}/ended.open`) });
  screen.type("q");
  await screen.shows(/end$/);
});

test("time under Ctrl-Z isn't counted", TMUX, async (t) => {
  const job = "gate go | tqdm --null --bar_format 'ran {elapsed_s:.1f}'";
  const screen = terminal(t, `set -m; ${job}; sleep 4; touch go.open; fg >/dev/null; echo end`);
  await screen.shows(/ran/);
  screen.type("C-z");
  const rows = await screen.shows(/^ran .*\nend$/m);
  assert.ok(Number(rows.at(-2).slice(4)) < 4, rows.join("\n"));
});

test("under nohup, a hang-up is survived", { skip: TMUX.skip || process.platform !== "linux" }, async (t) => {
  const job = `(gate go; echo data) | nohup sh -c 'exec 3<&0; tqdm --display json <&3 & echo $! >pid; wait' 2>err >out &`;
  await terminal(
    t,
    `${job} until [ -s err ]; do sleep .1; done; kill -HUP $(cat pid); sleep .3; touch go.open; wait; cat out`,
  ).shows(/^data$/);
});

test("under --exec, output for another terminal goes there", TMUX, async (t) => {
  const other = terminal(t, "tty");
  const [device] = await other.shows(/^\/dev\/\S+$/);
  await terminal(t, `tqdm --desc job --exec -- echo data >${device}; echo end`).shows(/^✔ job: .*\nend$/);
  await other.shows(/\ndata$/);
});
