// The library beside other progress bars, each in its own process on a pseudo-terminal. Needs `script` (util-linux).
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median, printTable, ROOT, race, run } from "./measure.mjs";

const once = (name, size = 0) => {
  const screen = run(
    `CI= TERM=xterm script -qec "stty cols 100 rows 30; node --expose-gc bench/library-case.cjs '${name}' ${size}" /dev/null | grep -a RESULT`,
  );
  return Number(/RESULT (\S+)/.exec(screen)[1]);
};
const measure = (name, size) => median(Array.from({ length: 5 }, () => once(name, size)));

/** The machine's speed drifts by more than a bar adds, so the cases take turns. Returns the median of each. */
function inTurns(rounds, names, size) {
  const results = Array.from({ length: rounds }, () => names.map((name) => once(name, size)));
  return names.map((_, index) => median(results.map((round) => round[index])));
}

function loopRows(bareName, ourName, peers = []) {
  const [bare, ours] = inTurns(21, [bareName, ourName]);
  const rows = [["tqdm(array)", ours], ...peers.map((name) => [name, measure(name)])];
  return [
    ["bare for-of", bare.toFixed(1), ""],
    ...rows.map(([name, ns]) => [name, ns.toFixed(1), (ns - bare).toFixed(1)]),
  ];
}

printTable(
  ["2M-item array", "ns an item", "added"],
  loopRows("bare", "tqdm(array)", ["progress", "cli-progress", "ts-tqdm"]),
);
printTable(["5M small integers", "ns an item", "added"], loopRows("bare integers", "tqdm(integers)"));
printTable(
  ["cost", "figure"],
  [
    ["update()", "ns"],
    ["stale after fast steps turn to 50 ms", "s"],
    ["1,000 live bars", "ms of CPU a second"],
    ["1,000 bars with no display", "ms of CPU a second"],
  ].map(([name, unit]) => [name, `${measure(name).toFixed(1)} ${unit}`]),
);

printTable(
  ["CPU", "measured", "beside", "ratio"],
  [
    ...[1, 20].map((bars) => {
      const [idle, ours, peer] = inTurns(9, ["idle", "moving", "moving peer"], bars);
      return [`ms a second, ${bars} moving, beside cli-progress`, ours - idle, peer - idle];
    }),
    ["ms for 3,000 children, beside 300", measure("children", 3000), measure("children", 300)],
    ["ms for a label of 60,000, beside 6,000", measure("label", 60_000), measure("label", 6000)],
  ].map(([name, ours, other]) => [name, ours.toFixed(1), other.toFixed(1), `${(ours / other).toFixed(1)}x`]),
);

const cwd = mkdtempSync(join(tmpdir(), "tqdm-bench-"));
process.on("exit", () => rmSync(cwd, { recursive: true }));
run(`mkdir node_modules; ln -s ${ROOT} node_modules/tqdm-node; touch empty.cjs empty.mjs`, cwd);
run(`echo 'require("tqdm-node")' >loads.cjs; echo 'import "tqdm-node"' >loads.mjs`, cwd);
printTable(
  ["a program that only loads it", "ms added to its start"],
  Object.entries({ require: "cjs", import: "mjs" }).map(([name, extension]) => {
    const [empty, loaded] = race([`node empty.${extension}`, `node loads.${extension}`], { cwd, rounds: 61 });
    return [name, ((loaded - empty) * 1000).toFixed(0)];
  }),
);
