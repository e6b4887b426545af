// The library beside other progress bars, each in its own process on a pseudo-terminal. Needs `script` (util-linux).
import { median, printTable, race, run } from "./measure.mjs";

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

const loading = { require: ["commonjs", "require('tqdm-node')"], import: ["module", "import 'tqdm-node'"] };
printTable(
  ["a program that only loads it", "ms added to its start"],
  Object.entries(loading).map(([name, [type, code]]) => {
    const [empty, loaded] = race(
      [";", code].map((source) => `node --input-type=${type} -e "${source}"`),
      { rounds: 41 },
    );
    return [name, ((loaded - empty) * 1000).toFixed(0)];
  }),
);
