import assert from "node:assert/strict";
import { once } from "node:events";
import { PassThrough, Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { test } from "node:test";
import { tqdmTransform } from "../../src/index.js";
import { program } from "../helpers/shell.js";

const lateSink = (error) => new Writable({ write: (_, __, done) => setTimeout(done, 5, error) });

for (const [where, between] of [
  ["next", () => []],
  ["further on", () => [new PassThrough()]],
]) {
  test(`a sink that fails on the last chunk fails the bar: ${where}`, async () => {
    const meter = tqdmTransform({ display: "none" });
    await assert.rejects(pipeline(Readable.from(["a"]), meter, ...between(), lateSink(new Error("full"))), /full/);
    assert.equal(meter.bar.snapshot().status, "failed");
  });

  test(`the bar is done by the time the pipeline is: ${where}`, async () => {
    const meter = tqdmTransform({ display: "none" });
    await pipeline(Readable.from(["a"]), meter, ...between(), lateSink());
    assert.equal(meter.bar.snapshot().status, "done");
  });
}

test("a sink that stays open isn't waited for", async () => {
  const meter = tqdmTransform({ display: "none" });
  Readable.from(["a"]).pipe(meter).pipe(lateSink(), { end: false });
  await once(meter, "close");
  await new Promise(setImmediate);
  assert.equal(meter.bar.snapshot().status, "done");
});

test("a sink's error that the program doesn't handle still ends it", async () => {
  const { status, records } =
    await program(`import { Readable, Writable } from "node:stream"; import { tqdmTransform } from "tqdm-node";
    Readable.from(["a"]).pipe(tqdmTransform({ display: "json", total: 1 })).pipe(new Writable({ write: (_, __, done) => setTimeout(done, 5, new Error()) }));`);
  assert.deepEqual([status, records.at(-1).status], [1, "failed"]);
});
