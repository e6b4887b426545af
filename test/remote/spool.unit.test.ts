import assert from "node:assert/strict";
import { readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { encodeFrame } from "../../src/remote/record.js";
import { Ancestor, DESCENDANTS, Receiver } from "../../src/remote/relay.js";
import { SpoolReader, SpoolWriter } from "../../src/remote/spool.js";
import { DEAD_PID, snapshotOf, summaryOf } from "../helpers/frames.js";
import { folder } from "../helpers/shell.js";

function recorder() {
  const seen = [];
  return { seen, show: (snapshot, { leave }) => seen.push(summaryOf(snapshot) + (leave === false ? ", erased" : "")) };
}

function spool() {
  const path = folder();
  const { seen, show } = recorder();
  const reader = new SpoolReader(path, ({ snapshot, look }) => show(snapshot, look));
  return { path, seen, reader, writer: new SpoolWriter(path) };
}

/** Both ends of a relay, in this process. The date stands still. */
function relay(t) {
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() });
  process.env.XDG_RUNTIME_DIR = folder();
  const above = recorder();
  const local = recorder();
  const receiver = Receiver.open(DESCENDANTS, above);
  return { above, local, receiver, display: Ancestor.find().display(local) };
}

test("a reader gets only the latest frame, once", () => {
  const { seen, reader, writer } = spool();
  for (const n of [1_000_000, 2]) writer.show(snapshotOf("a", n), {});
  reader.poll();
  reader.poll();
  assert.deepEqual(seen, ["a 2 running"]);
});

test("a bar's file is deleted once its last frame is read", () => {
  const { path, seen, reader, writer } = spool();
  writer.show(snapshotOf("a", 1, "done"), {});
  reader.poll();
  assert.deepEqual([seen, readdirSync(path)], [["a 1 done"], []]);
});

test("a dead sender's bar fails at its last count", () => {
  const { path, seen, reader } = spool();
  writeFileSync(`${path}/${DEAD_PID}-0-x.0.bar`, encodeFrame({ snapshot: snapshotOf("a", 3), look: {} }));
  reader.poll();
  assert.deepEqual([seen, readdirSync(path)], [["a 3 running", "a 3 failed"], []]);
});

test("a frame still travels when JSON can't hold its fields", () => {
  const { seen, reader, writer } = spool();
  writer.show({ ...snapshotOf("a", 1), fields: { big: 1n } }, { leave: false });
  reader.poll();
  assert.deepEqual(seen, ["a 1 running, erased"]);
});

test("a bar that is cleared leaves the ancestor's screen", (t) => {
  const { above, receiver, display } = relay(t);
  display.show(snapshotOf("a", 1), {});
  receiver.poll();
  display.clear("a");
  receiver.poll();
  assert.deepEqual(above.seen, ["a 1 running", "a 1 cancelled, erased"]);
});

test("a bar is drawn locally until the ancestor reads, and then moves there", (t) => {
  const { above, local, receiver, display } = relay(t);
  utimesSync(`${receiver.folder}/receiver`, 0, 0);
  display.show(snapshotOf("a", 1), {});
  receiver.poll();
  display.show(snapshotOf("a", 2), {});
  receiver.poll();
  assert.deepEqual([local.seen, above.seen], [["a 1 running", "a 2 cancelled, erased"], ["a 2 running"]]);
});

test("a bar is drawn locally once the ancestor's spool is gone", (t) => {
  const { local, receiver, display } = relay(t);
  display.show(snapshotOf("a", 1), {});
  rmSync(receiver.folder, { recursive: true });
  display.show(snapshotOf("a", 2, "done"), {});
  assert.deepEqual(local.seen, ["a 2 done"]);
});

test("no receiver opens in a folder that isn't private", () => {
  process.env.XDG_RUNTIME_DIR = folder({ [`tqdm-${process.geteuid()}`]: "a file" });
  assert.equal(Receiver.open(DESCENDANTS, recorder()), undefined);
});
