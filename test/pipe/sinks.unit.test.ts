import assert from "node:assert/strict";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { asyncIo } from "../../src/pipe/copy/io.js";
import { openInPlace } from "../../src/pipe/sinks/file.js";
import { wholeSectors } from "../../src/pipe/sinks/sectors.js";
import { descriptorSink, nullSink, shortening } from "../../src/pipe/sinks/sink.js";
import { syncedSink } from "../../src/pipe/sinks/synced.js";
import { chunked } from "../helpers/property.js";
import { folder, LINUX } from "../helpers/shell.js";

test("a raw disk gets every byte in whole sectors, wherever the reads end", async () => {
  const data = Buffer.from(Array.from({ length: 41 * 512 }, (_, at) => at % 251));
  for (const sizes of fc.sample(fc.array(fc.integer({ min: 50, max: 9000 }), { minLength: 1 }), {
    seed: 1,
    numRuns: 50,
  })) {
    const writes = [];
    let counted = 0;
    const sink = wholeSectors({ ...nullSink, write: async (bytes) => writes.push(Buffer.from(bytes)) });
    for (const chunk of chunked(data, sizes))
      await sink.write(chunk, (length) => (counted += length)).then(() => chunk.fill(0));
    await sink.finish(true);
    assert.ok(writes.every(({ length }) => length % 512 === 0));
    assert.deepEqual([Buffer.concat(writes), counted], [data, data.length]);
  }
});

const ignore = () => {};

for (const [behaviour, secondsPerWrite, expectedKiB] of [
  ["writes grow for a fast reader", 0, [64, 128, 256, 512]],
  ["writes shrink to 4 KiB for a slow reader", 1, [64, 16, 4, 4]],
]) {
  test(behaviour, async () => {
    const sizes = [];
    const inner = { write: async (piece) => sizes.push(piece.length / 1024) };
    await shortening(inner, () => sizes.length * secondsPerWrite).write(Buffer.alloc(2 ** 20), ignore);
    assert.deepEqual([sizes.slice(0, 4), sizes.reduce((a, b) => a + b)], [expectedKiB, 1024]);
  });
}

for (const [behaviour, path, outcome] of [
  ["data is stored once it has been synced", `${folder()}/out`, ["written", "stored", "finished"]],
  ["a sync that fails after the last write fails the copy, with nothing stored", "/dev/null", ["written", "EINVAL"]],
]) {
  test(behaviour, LINUX, async (t) => {
    const fd = openSync(path, "w");
    t.after(() => closeSync(fd));
    const sink = syncedSink(nullSink, fd);
    const events = [];
    await sink.write(Buffer.from("data"), () => sink.whenStored(() => events.push("stored")));
    events.push("written");
    events.push(
      await sink.finish(true).then(
        () => "finished",
        ({ code }) => code,
      ),
    );
    assert.deepEqual(events, outcome);
  });
}

for (const [behaviour, end, contents] of [
  ["an empty input empties the file", (sink) => sink.finish(true), ["", ""]],
  ["a missing input leaves it alone", (sink) => sink.finish(false), ["old", undefined]],
  ["a failure before the first byte leaves it alone", (sink) => sink.abort(), ["old", undefined]],
  [
    "a later failure leaves what was written",
    (sink) => sink.write(Buffer.from("x"), ignore).then(sink.abort),
    ["x", "x"],
  ],
]) {
  test(`a file that is overwritten: ${behaviour}`, async () => {
    const cwd = folder({ old: "old" });
    const paths = [`${cwd}/old`, `${cwd}/new`];
    for (const { fd, wrap } of await Promise.all(paths.map(openInPlace))) await end(wrap(descriptorSink(asyncIo, fd)));
    assert.deepEqual(
      paths.map((path) => (existsSync(path) ? readFileSync(path, "utf8") : undefined)),
      contents,
    );
  });
}
