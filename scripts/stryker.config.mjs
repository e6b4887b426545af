// `npm run mutate` changes the pure core in thousands of small ways, and counts the changes that the unit tests notice.
const SCREEN = ["cursor", "decide-frame", "in-place", "pinned", "screen"];

export default {
  mutate: [
    "src/cli/jobs/plan.ts",
    "src/pipe/plan.ts",
    // The other files there ask the system, or hold the text of the help.
    "src/cli/arguments/{mistakes,normalise,operands,parse,program-name,pv,settings,warnings}.ts",
    "src/run/ending.ts",
    "src/evidence/fuse.ts",
    ...SCREEN.map((name) => `src/display/terminal/${name}.ts`),
    "src/pipe/count/*.ts",
    // It needs the WebAssembly module of the build, which the unit tests don't load.
    "!src/pipe/count/count-byte.ts",
    "src/pipe/sinks/*.ts",
  ],
  // Stryker has no runner for node:test that keeps one process alive. With Mocha's, a mutant takes milliseconds.
  testRunner: "mocha",
  mochaOptions: {
    require: ["tsx/cjs", "./test/helpers/environment.ts", "./test/helpers/under-mocha.ts"],
    spec: [
      "test/run/ending.unit.test.ts",
      "test/evidence/fuse.unit.test.ts",
      "test/pipe/plan.unit.test.ts",
      "test/cli/jobs/plan.unit.test.ts",
      "test/cli/arguments/*.unit.test.ts",
      "test/pipe/sinks/*.unit.test.ts",
      "test/pipe/count/*.unit.test.ts",
      ...SCREEN.map((name) => `test/display/terminal/${name}.unit.test.ts`),
    ],
  },
  // A mutant can turn a loop into one that allocates without end.
  testRunnerNodeArgs: ["--max-old-space-size=512"],
  concurrency: 2,
  ignorePatterns: ["dist", "test/heavy", "test/data/*.jsonl"],
  tempDirName: "node_modules/.cache/stryker",
  reporters: ["clear-text", "progress", "html"],
  clearTextReporter: { reportTests: false, reportMutants: false },
  htmlReporter: { fileName: "node_modules/.cache/mutation/index.html" },
  thresholds: { high: 90, low: 85, break: 85 },
};
