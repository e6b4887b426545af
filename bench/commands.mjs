// How true a command's percentage is, on jobs that nothing was tuned on, and what watching a command costs.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { HELD_OUT } from "./command-jobs.mjs";
import { playScenes } from "./command-scenes.mjs";
import { median, printTable, ROOT, race, run, TQDM } from "./measure.mjs";

const NO_FIGURE = 25;
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** The mean distance in points from the share of the time, at 19 moments. */
function errorOf(command, cwd) {
  const tqdm = `ROOT=${ROOT}; TQDM_HISTORY= XDG_STATE_HOME=$PWD/.state ${TQDM} --display json -x`;
  const lines = run(`${tqdm} ${command} 2>&1 >/dev/null </dev/null`, cwd).split("\n");
  const records = lines.filter((line) => line.startsWith('{"tqdm"')).map((line) => JSON.parse(line));
  const seconds = records.at(-1).elapsed;
  const errors = Array.from({ length: 19 }, (_, step) => {
    const share = (step + 1) / 20;
    const fraction = records.findLast(({ elapsed }) => elapsed <= share * seconds)?.fraction ?? null;
    return fraction === null ? NO_FIGURE : 100 * Math.abs(fraction - share);
  });
  return { error: mean(errors), seconds };
}

const scores = [];
for (const [name, job] of Object.entries(HELD_OUT)) scores.push([name, await playScenes(job, errorOf)]);
printTable(
  ["job", "length", "first run", "again", "again, busy"],
  [
    ...scores.map(([name, runs]) => [
      name,
      `${runs[0].seconds.toFixed(0)} s`,
      ...runs.map(({ error }) => error.toFixed(0)),
    ]),
    ["**mean**", "", ...[0, 1, 2].map((scene) => mean(scores.map(([, runs]) => runs[scene].error)).toFixed(1))],
  ],
);

const cwd = mkdtempSync(join(tmpdir(), "tqdm-bench-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));
run("mkdir t; cd t; seq 10000 | xargs mkdir; for d in *; do printf %02000d 0 >$d/f; done", cwd);

/** tqdm's own CPU and that of its helpers, over 20 s that follow the first 5. The command reports both times. */
function watchingCost(start) {
  const ticks = "cut -d' ' -f14-17 /proc/$PPID/stat";
  const script = `{ ${start}; } >/dev/null & sleep 5; ${ticks}; sleep 20; ${ticks}; wait`;
  const [early, late] = run(`${TQDM} --history false -x sh -c "${script.replaceAll("$", "\\$")}" 2>/dev/null`, cwd)
    .trim()
    .split("\n")
    .map((line) => line.split(" ").reduce((sum, field) => sum + Number(field), 0) / 100);
  return [`${early.toFixed(2)} s`, `${((100 * (late - early)) / 20).toFixed(1)}%`];
}

printTable(
  ["watching", "CPU in the first 5 s, with start-up", "share of a core after that"],
  [
    ["one process", "sleep 25"],
    ["300 processes", "for n in $(seq 300); do sleep 25 & done; wait"],
    ["10,000 folder operands", "cd t; tar -cf - * | pv -qL 1200k"],
  ].map(([name, start]) => [name, ...watchingCost(start)]),
);

const onTerminal = (command) =>
  `TERM=xterm CI= script -qec "stty cols 80 rows 24; ${command}" /dev/null >/dev/null </dev/null`;
const commands = ["true", "seq 1000000"].flatMap((command) => [command, `${TQDM} --history false -x ${command}`]);
const ratios = [1, 2, 3].map(() => {
  const [nothing, startUp, bare, wrapped] = race(commands.map(onTerminal), { rounds: 5 });
  return (wrapped - startUp) / (bare - nothing);
});
printTable(
  ["a million lines to a terminal", "time beside bare, start-up aside"],
  [["seq", `${median(ratios).toFixed(2)}x`]],
);
