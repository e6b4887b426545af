// The library beside other progress bars, each in its own process on a pseudo-terminal. Needs `script` (util-linux).
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median, printTable, ROOT, race, run } from "./measure.mjs";

const measure = (name) => {
  const results = Array.from({ length: 5 }, () =>
    run(
      `TERM=xterm script -qec "stty cols 100 rows 30; node --expose-gc bench/library-case.cjs '${name}'" /dev/null | grep -a RESULT`,
    ),
  );
  return median(results.map((screen) => Number(/RESULT (\S+)/.exec(screen)[1])));
};

const bare = measure("bare");
printTable(
  ["2M-item array", "ns an item", "added"],
  [
    ["bare for-of", bare.toFixed(1), ""],
    ...["tqdm(array)", "progress", "cli-progress", "ts-tqdm"]
      .map((name) => [name, measure(name)])
      .map(([name, ns]) => [name, ns.toFixed(1), (ns - bare).toFixed(1)]),
  ],
);
const [plain, wrapped] = ["bare integers", "tqdm(integers)"].map(measure);
printTable(
  ["5M small integers", "ns an item", "added"],
  [
    ["bare for-of", plain.toFixed(1), ""],
    ["tqdm(array)", wrapped.toFixed(1), (wrapped - plain).toFixed(1)],
  ],
);
printTable(
  ["cost", "figure"],
  [
    ["update()", "ns"],
    ["stale after fast steps turn to 50 ms", "s"],
    ["29 live bars", "ms of CPU a second"],
    ["1,000 live bars", "ms of CPU a second"],
    ["1,000 bars with no display", "ms of CPU a second"],
  ].map(([name, unit]) => [name, `${measure(name).toFixed(1)} ${unit}`]),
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
