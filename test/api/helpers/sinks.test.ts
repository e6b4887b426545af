import assert from "node:assert/strict";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { PassThrough, Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { test } from "node:test";
import { tqdmTransform } from "../../../src/index.js";
import { program, until } from "../../helpers/shell.js";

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

test("a sink that stays open keeps none of our listeners, and nor do those behind it", async () => {
  const [hub, sink, meter] = [new PassThrough(), lateSink(), tqdmTransform({ display: "none" })];
  hub.pipe(sink);
  const listeners = () => [hub, sink].map((stream) => stream.listenerCount("close"));
  const before = listeners();
  Readable.from(["a"]).pipe(meter).pipe(hub, { end: false });
  await until(() => !meter.bar.isOpen);
  assert.deepEqual(listeners(), before);
});

test("pipes may form a circle, as in an echo server", async (t) => {
  const meter = tqdmTransform({ display: "none" });
  const server = createServer({ allowHalfOpen: true }, (socket) => socket.pipe(meter).pipe(socket)).listen(
    0,
    "127.0.0.1",
  );
  t.after(() => server.close());
  await once(server, "listening");
  assert.equal(await text(connect(server.address().port, "127.0.0.1").end("hello")), "hello");
  await until(() => meter.bar.snapshot().status === "done");
});

test("a sink's error that the program doesn't handle still ends it", async () => {
  const { status, records } =
    await program(`import { Readable, Writable } from "node:stream"; import { tqdmTransform } from "tqdm-node";
    Readable.from(["a"]).pipe(tqdmTransform({ display: "json", total: 1 })).pipe(new Writable({ write: (_, __, done) => setTimeout(done, 5, new Error()) }));`);
  assert.deepEqual([status, records.at(-1).status], [1, "failed"]);
});
