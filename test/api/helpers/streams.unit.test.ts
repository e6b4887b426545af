import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { test } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { tqdmResponse, tqdmTransform, tqdmWebTransform } from "../../../src/index.js";
import { watched } from "../../helpers/screen.js";

const quiet = { display: "none" };

test("a transform counts bytes", async () => {
  const meter = tqdmTransform(quiet);
  assert.equal(Buffer.concat(await Readable.from(["é", "abc"]).pipe(meter).toArray()).toString(), "éabc");
  assert.deepEqual([meter.bar.n, meter.bar.snapshot().unit], [5, "B"]);
});

test("a transform in object mode counts objects", async () => {
  const meter = tqdmTransform({ ...quiet, objectMode: true });
  const objects = [{ a: 1 }, 2];
  assert.deepEqual(await Readable.from(objects).pipe(meter).toArray(), objects);
  assert.deepEqual([meter.bar.n, meter.bar.snapshot().status], [2, "done"]);
});

function stuckPipeline() {
  const meter = tqdmTransform({ ...quiet, objectMode: true });
  const stuck = new Writable({ objectMode: true, highWaterMark: 1, write() {} });
  return { bar: meter.bar, stuck, piping: pipeline(Readable.from(Array(1000).fill(1)), meter, stuck) };
}

test("a transform keeps back-pressure", async () => {
  const { bar } = stuckPipeline();
  await turn();
  assert.ok(bar.n >= 1 && bar.n <= 3, String(bar.n));
});

test("a transform fails with its pipeline", async () => {
  const { bar, stuck, piping } = stuckPipeline();
  await turn();
  stuck.destroy(new Error("disk"));
  await assert.rejects(piping, /disk/);
  assert.equal(bar.snapshot().status, "failed");
});

test("a web transform keeps back-pressure, and is cancelled with its reader", async () => {
  const meter = tqdmWebTransform(quiet);
  const reader = new ReadableStream({ pull: (source) => source.enqueue(new Uint8Array(10)) })
    .pipeThrough(meter)
    .getReader();
  await reader.read();
  await turn();
  await reader.cancel();
  assert.deepEqual([meter.bar.n, meter.bar.snapshot().status], [10, "cancelled"]);
});

test("a response's total is its Content-Length, unless the body is encoded", async (t) => {
  const body = "x".repeat(5000);
  const server = createServer(({ url }, reply) =>
    url === "/zip" ? reply.setHeader("content-encoding", "gzip").end(gzipSync(body)) : reply.end(body),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());
  for (const [path, total] of [
    ["/plain", 5000],
    ["/zip", null],
  ]) {
    const [watcher, url] = [watched(), `http://127.0.0.1:${server.address().port}${path}`];
    const response = tqdmResponse(await fetch(url), watcher.options);
    assert.deepEqual([await response.text(), response.url, response.status], [body, url, 200]);
    assert.deepEqual([watcher.last().n, watcher.last().total, watcher.last().status], [5000, total, "done"]);
  }
});

for (const [how, status, read] of [
  [
    "a sink that fails on the last chunk",
    "failed",
    (body) => body.pipeTo(new WritableStream({ write: () => assert.fail() })),
  ],
  ["a sink that fails to close", "failed", (body) => body.pipeTo(new WritableStream({ close: () => assert.fail() }))],
  ["a sink that takes it all", "done", (body) => body.pipeTo(new WritableStream())],
  [
    "a loop that throws on the last chunk",
    "cancelled",
    async (body) => {
      for await (const _ of body) assert.fail();
    },
  ],
]) {
  test(`a response's bar is ${status} after ${how}`, async () => {
    const response = tqdmResponse(new Response("text"), { display: "none" });
    await read(response.body).catch(() => {});
    assert.deepEqual([response.bar.n, response.bar.snapshot().status], [4, status]);
  });
}

for (const [range, options, end] of [
  ["bytes 95-99/100", {}, [95, 100, 100]],
  ["bytes 95-99/100", { initial: 95 }, [95, 100, 100]],
  ["bytes 95-99/100", { total: 5 }, [0, 5, 5]],
  ["bytes 10-14/100", {}, [0, 5, 5]],
]) {
  test(`a response with ${range} and ${JSON.stringify(options)}`, async () => {
    const headers = { "content-range": range, "content-length": "5" };
    const response = tqdmResponse(new Response("12345", { status: 206, headers }), { ...options, display: "none" });
    await response.text();
    const { initial, n, total } = response.bar.snapshot();
    assert.deepEqual([initial, n, total], end);
  });
}
