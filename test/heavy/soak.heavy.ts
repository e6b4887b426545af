import assert from "node:assert/strict";
import { test } from "node:test";
import { describeCombinations } from "../helpers/combinations.js";
import { describeFaults } from "../helpers/faults.js";
import { program } from "../helpers/shell.js";

describeFaults({ seed: 1, numRuns: Number(process.env.FAULT_RUNS ?? 150) });
describeCombinations({ seed: 1000, numRuns: Number(process.env.COMBINATION_RUNS ?? 260) });

test("opening and closing 100,000 bars leaks nothing", async () => {
  const source = `import { Tqdm } from "tqdm-node";
    const file = { isTTY: true, columns: 80, rows: 24, write() {} };
    const used = (bars) => { while (bars--) new Tqdm({ file, display: "bar", barFormat: "{desc} {n}", leave: false }).close(); gc(); return process.memoryUsage().heapUsed; };
    const before = used(2000); console.log(used(100_000) - before);`;
  const { out } = await program(source, { env: { NODE_OPTIONS: "--expose-gc" }, timeout: 180_000 });
  assert.ok(Number.parseInt(out, 10) < 1_000_000, out);
});
