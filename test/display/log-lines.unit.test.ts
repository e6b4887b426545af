import assert from "node:assert/strict";
import { test } from "node:test";
import { Tqdm } from "../../src/index.js";
import { emulatedScreen, log } from "../helpers/screen.js";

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

const named = (screen, desc, options) => new Tqdm({ ...screen.options, desc, barFormat: "{desc} {n}", ...options });

test("a log gets a line after 1 s, then one every maxinterval, and a last one", () => {
  for (const [options, times] of [
    [{}, [1, 11, 21, 25]],
    [{ maxinterval: 20 }, [1, 21, 25]],
    [{ mininterval: 8 }, [8, 16, 24, 25]],
  ]) {
    const output = log();
    const bar = new Tqdm({ ...output.options, ...options, barFormat: "{elapsed_s:.0f}", colour: "red" });
    while (output.now < 25) {
      output.now += 0.5;
      bar.update();
    }
    bar.close();
    assert.equal(output.text, `${times.join("\n")}\n`);
  }
});

test("under CI a terminal gets log lines, unless the bar is asked for", (t) => {
  t.after(() => delete process.env.CI);
  for (const [CI, display, hasFrames] of [
    ["true", "auto", false],
    ["woodpecker", "auto", false],
    ["False", "auto", true],
    ["0", "auto", true],
    ["true", "bar", true],
  ]) {
    process.env.CI = CI;
    const screen = emulatedScreen();
    named(screen, "a", { display }).close();
    assert.equal(screen.writes.join("").includes("\r"), hasFrames, `${CI} ${display}`);
  }
});
