// The command beside cat, pv and Python tqdm. Needs Debian's pv, python3-tqdm and time.
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { printTable, race, run, TQDM } from "./measure.mjs";

const PYTHON = "/usr/bin/python3 -m tqdm";
const cwd = mkdtempSync(join(tmpdir(), "tqdm-bench-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));
run(
  "seq 20000000 >short; head -c 126000000 /dev/urandom | base64 -w 1000 >long; cat short short short short short short >file; : >empty.cjs",
  cwd,
);
writeFileSync(
  join(cwd, "no-koffi.cjs"),
  'const M = require("module"), load = M._load; M._load = (name, ...rest) => load(name.includes("koffi") ? "./none" : name, ...rest);',
);

const piped = (file, copies) => (meter) => `cat ${`${file} `.repeat(copies)} | ${meter} 2>/dev/null | cat >/dev/null`;
const fromFile = (meter) => `${meter} <file 2>/dev/null | cat >/dev/null`;
const ratio = (ours, peer) => `${(ours / peer).toFixed(2)}x`;

const SHORT_FILE = { bytes: statSync(join(cwd, "short")).size, lines: 20_000_000 };
const WITHOUT_KOFFI = `NODE_OPTIONS="-r ./no-koffi.cjs" ${TQDM}`;

/** All the meters of one job take turns, so that they can be compared with each other. */
function compare(name, job, pv, variants) {
  const [cat, peer, ...ours] = race(["cat", pv, ...Object.values(variants)].map(job), { cwd, rounds: 7 });
  const rows = Object.keys(variants).map((variant, index) => [
    name,
    variant,
    `${ours[index].toFixed(2)} s`,
    ratio(ours[index], cat),
    ratio(ours[index], peer),
  ]);
  return { rows, pv: peer, ours };
}

const BYTES = { "--bytes": `${TQDM} --bytes`, "--bytes --zero_copy": `${TQDM} --bytes --zero_copy` };
const LINES = { "no option": TQDM };
const bytes = compare("Bytes, 2.7 GB pipe", piped("short", 16), "pv -f", {
  ...BYTES,
  "--bytes, without koffi": `${WITHOUT_KOFFI} --bytes`,
});
const lines = compare("Short lines, 2.7 GB pipe", piped("short", 16), "pv -fl", LINES);
printTable(
  ["job", "options", "tqdm", "tqdm / cat", "tqdm / pv"],
  [
    bytes,
    lines,
    compare("Long lines, 2.7 GB pipe", piped("long", 16), "pv -fl", LINES),
    compare("Bytes, 1 GB file", fromFile, "pv -f", BYTES),
    compare("Short lines, 1 GB file", fromFile, "pv -fl", LINES),
  ].flatMap(({ rows }) => rows),
);

// Python gets less input, since it would take minutes.
const PYTHON_LINES = 4_000_000;
run(`seq ${PYTHON_LINES} >fewer`, cwd);
const [pythonBytes, pythonLines, pythonNumbers, ourNumbers] = race(
  [
    piped("short", 2)(`${PYTHON} --bytes`),
    piped("fewer", 1)(PYTHON),
    piped("fewer", 1)(`${PYTHON} --update`),
    piped("short", 2)(`${TQDM} --update`),
  ],
  { cwd },
);
const gigabytes = (copies, seconds) => `${((copies * SHORT_FILE.bytes) / seconds / 1e9).toFixed(2)} GB/s`;
const millions = (count, seconds) => `${(count / seconds / 1e6).toFixed(1)} million/s`;
printTable(
  ["through a pipe", "tqdm", "pv", "Python tqdm"],
  [
    ["bytes", gigabytes(16, bytes.ours[0]), gigabytes(16, bytes.pv), gigabytes(2, pythonBytes)],
    ["bytes, with --zero_copy", gigabytes(16, bytes.ours[1]), "", ""],
    [
      "short lines",
      millions(16 * SHORT_FILE.lines, lines.ours[0]),
      millions(16 * SHORT_FILE.lines, lines.pv),
      millions(PYTHON_LINES, pythonLines),
    ],
    ["numbers, with --update", millions(2 * SHORT_FILE.lines, ourNumbers), "", millions(PYTHON_LINES, pythonNumbers)],
  ],
);

run("seq 1000000 | sed 's/.*/2026-01-01 INFO worker: step & of 1000000 done/' >steps", cwd);
// grep exits with 1 when no line matches.
const GREP = "{ grep -cE 'step [0-9]+ of [0-9]+' || [ $? = 1 ]; }";
const PATTERN = String.raw`--regex 'step (?<n>\d+) of (?<total>\d+)'`;
const [grep, ...patterns] = race(
  [GREP, `${TQDM} ${PATTERN}`, `${TQDM} ${PATTERN} --stop_at 2M`].map(piped("steps", 1)),
  { cwd, rounds: 7 },
);
run("sed 's/ of / at /' steps >plain; mkdir small; seq 5000000 | split -a 4 -l 100 - small/", cwd);
const detecting = ["steps", "plain"].map((log) =>
  race([`${TQDM} --detect`, GREP].map(piped(log, 1)), { cwd, rounds: 7 }),
);
const [oursOnSmall, catOnSmall] = race(
  [`${TQDM} --bytes`, "cat"].map((copier) => `${copier} small/* 2>/dev/null | cat >/dev/null`),
  { cwd, rounds: 5 },
);
const fed = `cat ${"short ".repeat(8)}`;
const [inPipe, underExec] = race(
  [`${fed} | ${TQDM} --bytes`, `${TQDM} --bytes --exec -- ${fed}`].map((job) => `${job} 2>/dev/null | cat >/dev/null`),
  { cwd, rounds: 7 },
);
const [pythonSmall, oursSmall] = race(
  [PYTHON, TQDM].map((meter) => piped("short", 1)(`${meter} --bytes --buf_size 256`)),
  { cwd },
);
const [quiet, logged] = race(
  ["2>&1", "2>log"].map((stderr) => `cat file | ${TQDM} --bytes >/dev/null ${stderr}`),
  { cwd },
);
const [bare, started, ...peerStarts] = race(
  ["node empty.cjs", `${TQDM} --total 1`, "pv -f", `${PYTHON} --total 1`].map((meter) => `echo | ${meter}`),
  { cwd, rounds: 31 },
);
const measured = (format, job) =>
  run(`${job(`/usr/bin/time -f '${format}' -o used ${TQDM}`)}; cat used`, cwd)
    .split(" ")
    .reduce((sum, n) => sum + Number(n), 0);
const megabytes = (copies) => `${(measured("%M", piped("short", copies)) / 1024).toFixed(0)} MB`;
const idleCpu = (seconds) => measured("%U %S", (meter) => `sleep ${seconds} | ${meter} 2>/dev/null`);
printTable(
  ["cost", "figure"],
  [
    [
      "start-up",
      `${(started * 1000).toFixed(0)} ms, ${((started - bare) * 1000).toFixed(0)} ms more than bare node (${ratio(started, bare)})`,
    ],
    ["start-up of pv; of Python tqdm", peerStarts.map((seconds) => `${(seconds * 1000).toFixed(0)} ms`).join("; ")],
    ["--buf_size 256, 170 MB", `${ratio(oursSmall, pythonSmall)} Python tqdm's time`],
    [
      "--regex, 1M matches; with --stop_at",
      `${patterns.map((seconds) => ratio(seconds, grep)).join("; ")} grep's time`,
    ],
    ["--detect, 1M reports; 1M other lines", `${detecting.map((pair) => ratio(...pair)).join("; ")} grep's time`],
    ["--bytes, 50,000 small files", `${ratio(oursOnSmall, catOnSmall)} cat's time`],
    ["--bytes --exec, 1.4 GB", `${ratio(underExec, inPipe)} the time of that command in a pipe`],
    [">/dev/null 2>&1, 1 GB", `${ratio(quiet, logged)} the time with stderr to a file`],
    ["peak memory, 0.3 GB of lines", megabytes(2)],
    ["peak memory, 3.4 GB of lines", megabytes(20)],
    ["CPU while idle", `${((idleCpu(21) - idleCpu(1)) * 5).toFixed(1)}% of a core`],
  ],
);
