import assert from "node:assert/strict";
import { test } from "node:test";
import { worstEnding } from "../../src/display/ending.js";
import { barHtml } from "../../src/display/html.js";
import { allSettled, BarGroup, formatMeter, Tqdm, track } from "../../src/index.js";
import { emulatedScreen, log, watched } from "../helpers/screen.js";

test("a failed bar says so in red on a terminal", async () => {
  const screen = emulatedScreen();
  new Tqdm({ ...screen.options, total: 3, initial: 3, colour: "green" }).close("failed");
  assert.match((await screen.rows())[0], /^100%.*, failed\]$/);
  assert.deepEqual(screen.writes.at(-1).match(/\x1b\[\d+m/g), ["\x1b[31m", "\x1b[0m"]);
});

test("a failed bar says so without colour in a log", () => {
  const output = log();
  new Tqdm({ ...output.options, postfix: "a" }).close("failed");
  assert.equal(output.text, "0it [00:00, ?it/s, failed, a]\n");
});

test("the word outlasts the numbers in a narrow window", () => {
  assert.equal(formatMeter({ n: 1, total: 2, elapsed: 1, status: "failed", ncols: 20 }), " 50%|▌| 1/2 [ failed");
});

test("a rejected track says failed", async () => {
  const output = log();
  await assert.rejects(track(Promise.reject(new Error("no")), { ...output.options, desc: "build" }));
  assert.equal(output.text, "build: 00:00, failed\n");
});

test("a format of the user's is left alone, and has {status}", () => {
  assert.equal(formatMeter({ n: 1, status: "failed", barFormat: "{n}{postfix}: {status}" }), "1: failed");
});

test("allSettled shows how many were rejected", async () => {
  const output = log();
  await allSettled([1, Promise.reject(2), Promise.reject(3)], { ...output.options, postfix: { a: 1 } });
  assert.match(output.text, /3\/3 .*, rejected=2, a=1\]\n$/);
});

test("a bar that is disposed short of its total is cancelled", () => {
  const statusAfter = (open) => {
    const seen = watched();
    open(seen.options)[Symbol.dispose]();
    return seen.last().status;
  };
  const inGroup = (options) => {
    const group = new BarGroup(options);
    group.bar("a", { total: 2 });
    return group;
  };
  const opens = [{ total: 2, initial: 1 }, { total: 2, initial: 2 }, {}].map(
    (own) => (options) => new Tqdm({ ...options, ...own }),
  );
  assert.deepEqual([...opens, inGroup].map(statusAfter), ["cancelled", "done", "done", "cancelled"]);
});

test("a job that is done short of its total isn't shown as done", () => {
  const snapshot = { ...new Tqdm({ total: 100, initial: 59, display: "none" }).snapshot(), status: "done" };
  assert.equal(worstEnding([{ ...snapshot, n: 100 }, snapshot]), "ended short, at 59%");
  assert.match(barHtml({ snapshot, look: {} }), /background:#d29922.*<b>ended short, at 59%/);
});

test("the rate is unknown in the first frame", () => {
  let now = 0;
  const bar = new Tqdm({ display: "none", clock: () => (now += 0.001), barFormat: "{rate} {rate:.1f}" });
  assert.equal(String(bar), "None ?");
});

test("log lines keep a short interval when frames come a little early", () => {
  const output = log();
  const bar = new Tqdm({ ...output.options, maxinterval: 0.1, barFormat: "{n}" });
  for (let tick = 0; tick < 5; tick++) {
    output.now += 0.099;
    bar.refresh();
  }
  assert.equal(output.text, "0\n".repeat(5));
  bar.close();
});
