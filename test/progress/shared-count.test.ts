import assert from "node:assert/strict";
import { test } from "node:test";
import { Worker } from "node:worker_threads";
import { feed, Tqdm } from "../../src/index.js";
import { ROOT } from "../helpers/shell.js";

test("several threads feed one bar exactly", async () => {
  const bar = new Tqdm({ display: "none" });
  const source = `const counter = require(${JSON.stringify(ROOT)}).feed(require("node:worker_threads").workerData);
    for (let step = 0; step < 1e6; step++) counter.update();`;
  await Promise.all(
    [1, 2, 3].map(
      () =>
        new Promise((resolve) =>
          new Worker(source, { eval: true, workerData: bar.share(), execArgv: [] }).on("exit", resolve),
        ),
    ),
  );
  // As if from more threads than there are slots.
  for (let late = 0; late < 2000; late++) feed({ ...bar.share(), id: `late ${late}` }).update(0.5);
  bar.update(7);
  bar.close();
  assert.equal(bar.n, 3_001_007);
});
