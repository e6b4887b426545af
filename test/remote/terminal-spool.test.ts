import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { isAlive } from "../../src/system/private-folder.js";
import { until } from "../helpers/shell.js";
import { ON_TERMINAL, TMUX, terminal } from "../helpers/tmux.js";

// `job NAME` counts 1, waits for the gate NAME, counts another, and ends.
const JOB = `job() { name=$1; shift; (echo; gate $name; echo) | sh -c 'echo $$ >$0.pid; exec tqdm --null --desc $0 --bar_format "{desc} {n}" "$@" 2>&3' $name "$@"; } 3>&2 2>/dev/null`;
const run = (t, script, options) => terminal(t, `export XDG_RUNTIME_DIR=$PWD\n${JOB}\n${script}`, options);
const pidOf = (screen, name) => Number(readFileSync(`${screen.cwd}/${name}.pid`, "utf8"));
const signal = (screen, name, what) => process.kill(pidOf(screen, name), what);
const spoolOf = ({ cwd }) =>
  [`${cwd}/tqdm-${process.getuid()}`].map((parent) => `${parent}/${readdirSync(parent)[0]}`)[0];
const spoolFiles = (screen) => readdirSync(spoolOf(screen));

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
      // A job's last count shows before it ends.
      await until(() => !isAlive(pidOf(screen, name)));
      const finished = [...order.slice(0, done + 1)].map((each) => `${each} 2`).join("\n");
      await screen.shows(new RegExp(`^${finished}${done < 2 ? `(\n. 1){${2 - done}}` : "\nend"}$`));
    }
  });
}

const IN_NAMESPACE = "unshare --map-root-user --pid --fork --mount-proc";
const nextPid = (pid) => `echo ${pid} >/proc/sys/kernel/ns_last_pid`;
const CHOOSES_PIDS = {
  skip:
    TMUX.skip ||
    (spawnSync(`${IN_NAMESPACE} sh -c '${nextPid(9)}'`, { shell: true }).status !== 0 && "needs a PID namespace"),
};

test("a later job stands lower, also once process ids have wrapped around", CHOOSES_PIDS, async (t) => {
  const files = { "jobs.sh": `${JOB}\n${nextPid(9000)}; job a & gate second; ${nextPid(300)}; job b` };
  const screen = run(t, `${IN_NAMESPACE} bash jobs.sh`, { files });
  await screen.shows(/^a 1$/);
  screen.open("second");
  assert.deepEqual(await screen.shows(/^. 1\n. 1$/), ["a 1", "b 1"]);
  assert.ok(pidOf(screen, "b") < pidOf(screen, "a"));
});

for (const [who, other] of ["ab", "ba"]) {
  test(`a job that is killed (${who}) leaves its last row, and the others go on`, TMUX, async (t) => {
    const screen = await threeRunning(t);
    signal(screen, who, "SIGKILL");
    await until(() => !spoolFiles(screen).some((name) => name.startsWith(`${pidOf(screen, who)}-`)));
    screen.open("c");
    await screen.shows(new RegExp(`^${who} 1\nc 2\n${other} 1$`));
    for (const name of "ab") screen.open(name);
    await screen.shows(new RegExp(`^${who} 1\nc 2\n${other} 2\nend$`));
  });
}

/** A job that is stopped in its turn loses the lock, and then the others leave the old rows on the screen. */
function stopBetweenTurns(screen, name) {
  const pid = pidOf(screen, name);
  return until(async () => {
    signal(screen, name, "SIGSTOP");
    await until(() => readFileSync(`/proc/${pid}/stat`, "utf8").includes(") T "));
    const hasLock = spoolFiles(screen).some((file) => file.startsWith(`lock.${pid}-`));
    if (hasLock) signal(screen, name, "SIGCONT");
    return !hasLock;
  });
}

test("a job that is stopped keeps its row, and holds up no other", ON_TERMINAL, async (t) => {
  const screen = await threeRunning(t);
  await stopBetweenTurns(screen, "a");
  screen.open("c");
  await screen.shows(/^c 2\na 1\nb 1$/);
  signal(screen, "a", "SIGCONT");
  for (const name of "ab") screen.open(name);
  await screen.shows(/^c 2\n(a 2\nb 2|b 2\na 2)\nend$/);
});

test("what a killed job left in the spool is dropped by a later one", TMUX, async (t) => {
  const screen = run(t, "job a & job b & gate killed; printf '\\n1\\n2\\n'; touch c.open; job c; ls tqdm-*; echo end");
  await screen.shows(/^. 1\n. 1$/);
  for (const signalName of ["SIGSTOP", "SIGKILL"]) for (const name of "ab") signal(screen, name, signalName);
  screen.open("killed");
  await screen.shows(/^. 1\n. 1\n1\n2\nc 2\nend$/);
});

test("nothing in the spool can cut a copy short", TMUX, async (t) => {
  const screen = run(t, "(seq 3; gate go; seq 3) | tqdm --bar_format 'copy {n}' >out; echo $? $(wc -l <out)");
  await screen.shows(/^copy 3$/);
  const spool = spoolOf(screen);
  const own = {
    snapshot: { desc: 5, segments: [null], exact: "x" },
    look: { ncols: 1e9, barFormat: "{", position: "a" },
  };
  const lines = [JSON.stringify({ tqdm: 1, id: "x", n: 1, own }), "{", "null", "\0"];
  for (const [index, line] of lines.entries()) writeFileSync(`${spool}/${process.pid}-0-x.${index}.bar`, `${line}\n`);
  await screen.shows(/1it \[/);
  writeFileSync(`${spool}/lock`, '{"painted":7}\n');
  screen.open("go");
  await screen.shows(/0 6$/);
});

test("an explicit position is honoured", TMUX, async (t) => {
  await run(t, "job a --position 2 & job b --position 0 & job c & wait").shows(/^b 1\nc 1\na 1$/);
});

test("one job's data prints above everyone's bars", TMUX, async (t) => {
  const screen = run(t, "job a & gate go; (seq 3; printf half; gate more; echo) | tqdm --bar_format 'b {n}'; gate end");
  await screen.shows(/^a 1$/);
  screen.open("go");
  await screen.shows(/^1\n2\n3\nhalf$/);
  screen.open("more");
  await screen.shows(/^1\n2\n3\nhalf\nb 4\na 1$/);
});

const PRIVATE_FOLDER = `tqdm-${process.getuid()}`;

test("jobs meet in a folder that is the user's alone", TMUX, async (t) => {
  const screen = run(t, "touch a.open; job a; echo end");
  await screen.shows(/^a 2\nend$/);
  assert.equal(statSync(`${screen.cwd}/${PRIVATE_FOLDER}`).mode & 0o777, 0o700);
});

test("a job draws by itself if others can enter that folder", TMUX, async (t) => {
  const screen = run(t, `mkdir -m 777 ${PRIVATE_FOLDER}; job a; echo end`);
  await screen.shows(/^a 1$/);
  assert.deepEqual(readdirSync(`${screen.cwd}/${PRIVATE_FOLDER}`), []);
  screen.open("a");
  await screen.shows(/^a 2\nend$/);
});

// tqdm leaves old rows alone after a slow write or a long wait for the lock. With this clock, a busy machine causes neither.
const SLOW_CLOCK = `const { bigint } = process.hrtime;
  process.hrtime = Object.assign(() => [Number(bigint()) / 1e9 / 20, 0], { bigint });`;

test("many short jobs each leave exactly one line", TMUX, async (t) => {
  const job = '(echo; sleep .{}) | tqdm --null --bar_format "job{} {n} {remaining}" --total 1';
  const rows = await terminal(t, `seq -w 1 24 | xargs -P 6 -I {} sh -c '${job}'; echo end`, {
    files: { "slow.cjs": SLOW_CLOCK },
    env: { NODE_OPTIONS: "--require ./slow.cjs" },
  }).shows(/end$/);
  assert.deepEqual(
    rows.slice(0, -1).sort(),
    Array.from({ length: 24 }, (_, n) => `job${String(n + 1).padStart(2, "0")} 1 00:00`),
  );
});

test("a pipeline's stages leave their last lines and no stale row", TMUX, async (t) => {
  const stage = (name) => `tqdm --bar_format '${name} {n}'`;
  const pipeline = `seq 20 | ${stage("a")} --rate_limit 50 | ${stage("b")} | ${stage("c")} >/dev/null`;
  const rows = await terminal(t, `for run in 1 2 3; do ${pipeline}; done; echo end`).shows(/end/);
  assert.deepEqual(rows.sort(), [..."aaabbbccc"].map((name) => `${name} 20`).concat("end"));
});
