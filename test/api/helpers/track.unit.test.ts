import assert from "node:assert/strict";
import { test } from "node:test";
import { suspend, track, wrap } from "../../../src/index.js";
import { log, watched } from "../../helpers/screen.js";

test("a rejected track says failed", async () => {
  const output = log();
  await assert.rejects(track(Promise.reject(new Error("no")), { ...output.options, desc: "build" }));
  assert.equal(output.text, "build: 00:00, failed\n");
});

const ending = ({ last }) => [last().n, last().total, last().status];

test("track never claims to be finished early", async () => {
  let now = 0;
  const watcher = watched();
  const options = { ...watcher.options, expected: 10, clock: () => now };
  const overrun = (finish) => () => {
    now += 30;
    return finish();
  };
  assert.equal(
    track(
      overrun(() => "result"),
      options,
    ),
    "result",
  );
  assert.deepEqual(ending(watcher), [10, 10, "done"]);
  await assert.rejects(
    track(
      overrun(() => Promise.reject(new Error("no"))),
      options,
    ),
    /no/,
  );
  assert.deepEqual([...ending(watcher), watcher.last().remaining], [9.9, 10, "failed", null]);
});

test("track, suspend and wrap keep what a promise has of its own", async () => {
  const work = () => Object.assign(Promise.resolve(1), { child: "process" });
  const quiet = { display: "none" };
  for (const promise of [track(work, quiet), suspend(work), wrap(work, { ...quiet, total: 1 })()])
    assert.deepEqual([promise.child, await promise], ["process", 1]);
});
