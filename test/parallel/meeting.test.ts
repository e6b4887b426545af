import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { test } from "node:test";
import { TMUX, terminal } from "../helpers/tmux.js";

// `job NAME` counts 1, waits for the gate NAME, counts another, and ends.
const JOB = `job() { name=$1; shift; (echo; gate $name; echo) | sh -c 'echo $$ >$0.pid; exec tqdm --null --desc $0 --bar_format "{desc} {n}" "$@" 2>&3' $name "$@"; } 3>&2 2>/dev/null`;
const run = (t, script, options) => terminal(t, `${JOB}\n${script}`, options);
const signal = (screen, name, what) => process.kill(Number(readFileSync(`${screen.cwd}/${name}.pid`, "utf8")), what);

async function threeRunning(t) {
  const screen = run(t, "job a & gate second; job b & job c & wait; echo end");
  await screen.shows(/^a 1$/);
  screen.open("second");
  await screen.shows(/^a 1\n[bc] 1\n[bc] 1$/);
  return screen;
}

for (const order of ["abc", "cba", "bac"]) {
  test(`jobs take a row each, and end in the order ${order}`, TMUX, async (t) => {
    const screen = await threeRunning(t);
    for (const [done, name] of [...order].entries()) {
      screen.open(name);
      const finished = [...order.slice(0, done + 1)].map((each) => `${each} 2`).join("\n");
      await screen.shows(new RegExp(`^${finished}${done < 2 ? `(\n. 1){${2 - done}}` : "\nend"}$`));
    }
  });
}

for (const [who, what] of [
  ["a", "SIGKILL"],
  ["a", "SIGSTOP"],
  ["b", "SIGKILL"],
]) {
  test(`the others go on after ${what} to the ${who === "a" ? "owner" : "guest"}`, TMUX, async (t) => {
    const screen = await threeRunning(t);
    signal(screen, who, what);
    screen.open("c");
    await screen.shows(who === "a" ? /^c 2\nb 1$/ : /^(b 1\nc 2|c 2\nb 1)\na 1$/);
    if (what === "SIGSTOP") signal(screen, who, "SIGCONT");
    for (const name of "ab") screen.open(name);
    const rows = await screen.shows(/end$/);
    const expected = [..."abc"].flatMap((name) =>
      name !== who || what === "SIGSTOP" ? `${name} 2` : who === "b" ? "b 1" : [],
    );
    assert.deepEqual(rows.filter((row) => /^\w \d/.test(row)).sort(), expected);
  });
}

test("an explicit position is honoured", TMUX, async (t) => {
  await run(t, "job a --position 2 & job b --position 0 & job c & wait").shows(/^b 1\nc 1\na 1$/);
});

test("a guest's data prints above everyone's bars", TMUX, async (t) => {
  const screen = run(t, "job a & gate go; (seq 3; printf half; gate more; echo) | tqdm --bar_format 'b {n}'; gate end");
  await screen.shows(/^a 1$/);
  screen.open("go");
  await screen.shows(/^1\n2\n3\nhalf$/);
  screen.open("more");
  await screen.shows(/^1\n2\n3\nhalf\nb 4\na 1$/);
});

test("they meet only in a folder that is the user's alone, and otherwise draw by themselves", TMUX, async (t) => {
  const folder = `tqdm-${process.getuid()}`;
  const script = `mkdir -p safe open/${folder}; chmod 777 open/${folder}; touch a.open b.open
    XDG_RUNTIME_DIR=$PWD/safe job a; (sleep .5; ls open/*) | XDG_RUNTIME_DIR=$PWD/open tqdm --bar_format 'sockets {n}'; echo end`;
  const screen = run(t, script);
  await screen.shows(/^a 2\nsockets 0\nend$/);
  assert.equal(statSync(`${screen.cwd}/safe/${folder}`).mode & 0o777, 0o700);
});

test("many short jobs each leave exactly one line", TMUX, async (t) => {
  const job = '(echo; sleep .{}) | tqdm --null --bar_format "job{} {n} {remaining}" --total 1';
  const rows = await terminal(t, `seq -w 1 24 | xargs -P 6 -I {} sh -c '${job}'; echo end`).shows(/end$/);
  assert.deepEqual(
    rows.slice(0, -1).sort(),
    Array.from({ length: 24 }, (_, n) => `job${String(n + 1).padStart(2, "0")} 1 00:00`),
  );
});
