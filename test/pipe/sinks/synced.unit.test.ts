import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { nullSink } from "../../../src/pipe/sinks/sink.js";
import { syncedSink } from "../../../src/pipe/sinks/synced.js";
import { folder, LINUX } from "../../helpers/shell.js";

const KIB = 1024;

for (const [behaviour, path, outcome] of [
  ["data is stored once it has been synced", `${folder()}/out`, ["written", "stored", "finished"]],
  ["a sync that fails after the last write fails the copy", "/dev/null", ["written", "output: EINVAL"]],
]) {
  test(behaviour, LINUX, async (t) => {
    const fd = fs.openSync(path, "w");
    t.after(() => fs.closeSync(fd));
    const sink = syncedSink(nullSink, fd);
    const events = [];
    await sink.write(Buffer.from("data"), () => sink.whenStored(() => events.push("stored")));
    events.push("written");
    await sink.finish(true).then(
      () => events.push("finished"),
      ({ message }) => events.push(message),
    );
    assert.deepEqual(events, outcome);
  });
}

/** A sink over a disk whose syncs end when the test says so. */
function overSlowDisk(t) {
  const { fdatasync } = fs;
  t.after(() => Object.assign(fs, { fdatasync }));
  const disk = { now: 0, syncs: [], written: 0, stored: 0, isFinished: false };
  fs.fdatasync = (_, done) => disk.syncs.push(done);
  const inner = { ...nullSink, finish: async () => (disk.isFinished = true) };
  disk.sink = syncedSink(inner, -1, () => disk.now);
  const settle = () => new Promise(setImmediate);
  /** Resolves to whether the write has returned. */
  disk.write = (size) => {
    const written = disk.sink.write(Buffer.alloc(size), (length) => {
      const total = (disk.written += length);
      disk.sink.whenStored(() => (disk.stored = total));
    });
    return Promise.race([written.then(() => true), settle().then(() => false)]);
  };
  disk.answer = (seconds, error) => {
    disk.now += seconds;
    disk.syncs.shift()(error);
    return settle();
  };
  return disk;
}

test("what is written during a sync is stored by the next one", async (t) => {
  const disk = overSlowDisk(t);
  await disk.write(1);
  await disk.write(2);
  assert.deepEqual([disk.syncs.length, disk.stored], [1, 0]);
  await disk.answer(1);
  assert.deepEqual([disk.syncs.length, disk.stored], [1, 1]);
  await disk.answer(1);
  assert.deepEqual([disk.syncs.length, disk.stored], [0, 3]);
  disk.sink.whenStored(() => (disk.stored = "at once"));
  assert.equal(disk.stored, "at once");
});

for (const [speed, seconds, batchKiB] of [
  ["slow", 10, 256],
  ["middling", 0.25, 360],
  ["fast", 0.001, 512],
]) {
  test(`on a ${speed} disk, writing runs ahead of a sync by ${batchKiB} KiB`, async (t) => {
    const disk = overSlowDisk(t);
    disk.now = 100;
    await disk.write(300 * KIB);
    await disk.answer(seconds);
    await disk.write(1);
    assert.deepEqual(
      [await disk.write(batchKiB * KIB - 1), await disk.write(1), await disk.write(1)],
      [true, true, false],
    );
  });
}

test("after a failed sync nothing more is written, synced or counted", async (t) => {
  const disk = overSlowDisk(t);
  await disk.write(1);
  await disk.write(1);
  await disk.answer(1, { code: "EIO" });
  disk.sink.whenStored(() => (disk.stored = 2));
  await assert.rejects(disk.write(1), { code: "EIO" });
  await assert.rejects(disk.sink.finish(true), { code: "EIO" });
  assert.deepEqual([disk.written, disk.stored, disk.syncs.length, disk.isFinished], [2, 0, 0, true]);
});
