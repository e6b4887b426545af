// Scores the time remaining on whole sets of recorded and simulated jobs.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Tqdm } from "../../src/index.js";
import { errorBesideEma } from "../helpers/reruns.mjs";
import { folder, ROOT } from "../helpers/shell.js";
import { error, jitter, readTraces, simulatedTraces } from "../helpers/traces.mjs";

process.env.XDG_STATE_HOME = folder();

const reference = readTraces(`${__dirname}/../data/eta-traces.jsonl`);
const inFamily = (name) => reference.filter(({ family }) => family === name);

test("auto beats Python tqdm's estimator, and trails it on no family", () => {
  for (const traces of [reference, simulatedTraces(5, 99)])
    assert.ok(error(Tqdm, "auto", traces) <= 0.75 * error(Tqdm, "ema", traces));
  for (const name of new Set(reference.map(({ family }) => family))) {
    assert.ok(error(Tqdm, "auto", inFamily(name)) <= error(Tqdm, "ema", inFamily(name)) + 0.02, name);
  }
  const recorded = readTraces(`${__dirname}/../data/recorded-jobs.jsonl`);
  assert.ok(error(Tqdm, "auto", recorded) <= error(Tqdm, "ema", recorded) + 0.01);
});

test("auto is calmer than ema on steady and bursty work", () => {
  for (const name of ["steady", "bursty"])
    assert.ok(jitter(Tqdm, "auto", inFamily(name)) < jitter(Tqdm, "ema", inFamily(name)), name);
});

for (const [situation, limit] of Object.entries({
  remembered: 0.3,
  "remembered, with no total": 0.3,
  "only a busy run remembered": 1,
  "the last of two was busy": 0.3,
  "the last of two died early, with no total": 0.3,
  "another job's shape remembered": 1,
})) {
  test(`the error is at most ${limit}x ema's on recorded jobs: ${situation}`, () => {
    const jobs = ["reference-reruns", "rerun-jobs"].flatMap((name) => readTraces(`${ROOT}/test/data/${name}.jsonl`));
    const ratio = errorBesideEma(Tqdm, jobs, situation);
    assert.ok(ratio <= limit, String(ratio));
  });
}
