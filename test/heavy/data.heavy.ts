import assert from "node:assert/strict";
import { readFileSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import * as tf from "@tensorflow/tfjs";
import { fitProgress } from "../../src/integrations/tfjs.js";
import { folder, ROOT, shell } from "../helpers/shell.js";

const [xs, ys] = [tf.range(0, 10).reshape([10, 1]), tf.range(0, 10).reshape([10, 1])];

async function lastSnapshots(train) {
  const model = tf.sequential({ layers: [tf.layers.dense({ units: 1, inputShape: [1] })] });
  model.compile({ optimizer: tf.train.sgd(0.001), loss: "meanSquaredError" });
  const last = new Map();
  await train(model, fitProgress(tf, { display: { show: (snapshot) => last.set(snapshot.id, snapshot) } }));
  return [...last.values()];
}
const counts = (snapshots) => snapshots.map(({ n, total, unit, status }) => `${n}/${total} ${unit} ${status}`);

test("model.fit gets epoch and batch bars, with the metrics as postfix", async () => {
  const bars = await lastSnapshots((model, callbacks) =>
    model.fit(xs, ys, { epochs: 3, initialEpoch: 1, batchSize: 3, validationSplit: 0.2, verbose: 0, callbacks }),
  );
  assert.deepEqual(counts(bars), ["3/3 epoch done", "3/3 batch done", "3/3 batch done"]);
  assert.deepEqual(
    [Object.keys(bars[0].postfix).sort(), Object.keys(bars[1].postfix)],
    [["loss", "val_loss"], ["loss"]],
  );
  assert.ok(bars.every(({ postfix }) => Number.isFinite(postfix.loss)));
});

test("model.fitDataset learns its length from the first epoch", async () => {
  const data = tf.data.generator(() => [1, 2, 3, 4].map((n) => ({ xs: [n], ys: [n] })).values()).batch(2);
  const bars = await lastSnapshots((model, callbacks) => model.fitDataset(data, { epochs: 2, verbose: 0, callbacks }));
  assert.deepEqual(counts(bars), ["2/2 epoch done", "2/null batch done", "2/2 batch done"]);
});

test("a fitDataset that resumes ends at its total", async () => {
  const data = tf.data.array([{ xs: [1], ys: [1] }]).batch(1);
  const bars = await lastSnapshots((model, callbacks) =>
    model.fitDataset(data, { epochs: 10, initialEpoch: 7, verbose: 0, callbacks }),
  );
  assert.equal(counts(bars)[0], "10/10 epoch done");
});

const recipes = [...readFileSync(`${ROOT}/docs/integrations.md`, "utf8").matchAll(/^```mjs\n(.*?)^```/gms)].map(
  ([, code]) => code,
);
for (const name of ["danfojs", "arquero", "@tensorflow/tfjs"]) {
  test(`the recipe for ${name} runs to its total`, async () => {
    const cwd = folder({ "main.mjs": recipes.find((code) => code.includes(`"${name}"`)) });
    symlinkSync(`${__dirname}/node_modules`, `${cwd}/node_modules`);
    const { status, err, records } = await shell("TQDM_DISPLAY=json node main.mjs", { cwd });
    assert.equal(status, 0, err);
    assert.deepEqual([records.at(-1).n, records.at(-1).total, records.at(-1).status], [3, 3, "done"]);
  });
}
