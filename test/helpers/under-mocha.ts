// Makes the `test` and `describe` of node:test register with Mocha, which runs the unit tests for `npm run mutate`.
import nodeTest from "node:test";

// Thousands of mutants each run the property tests, so these try fewer cases.
process.env.PROPERTY_RUNS = "60";

function test(name, ...rest) {
  const body = rest.pop();
  if (rest[0]?.skip) return;
  globalThis.it(name, async () => {
    const cleanUps = [];
    try {
      await body({ after: (cleanUp) => cleanUps.push(cleanUp) });
    } finally {
      for (const cleanUp of cleanUps) await cleanUp();
    }
  });
}

Object.assign(nodeTest, { test, describe: (name, ...rest) => globalThis.describe(name, rest.pop()) });
