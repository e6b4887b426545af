// Plays random events through the screen's step into an emulated terminal.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Terminal } from "@xterm/headless";
import fc from "fast-check";
import { decideFrame } from "../../../src/display/terminal/decide-frame.js";
import { pins, step, UNKNOWN_SCREEN } from "../../../src/display/terminal/screen.js";
import { holds } from "../../helpers/property.js";

const TRAITS = { isTTY: true, terminalFd: 2, rewraps: "above the cursor" };

const action = fc.oneof(
  { weight: 4, arbitrary: fc.record({ kind: fc.constant("move") }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant("open") }) },
  fc.record({ kind: fc.constant("close"), index: fc.nat(2), leaves: fc.boolean() }),
  fc.record({ kind: fc.constant("our text"), isWhole: fc.boolean() }),
  fc.record({ kind: fc.constant("other text"), isWhole: fc.boolean() }),
  fc.record({
    kind: fc.constant("resize"),
    columns: fc.integer({ min: 24, max: 40 }),
    height: fc.integer({ min: 8, max: 12 }),
  }),
  fc.record({ kind: fc.constant("suspend") }),
  fc.record({ kind: fc.constant("ctrl-c") }),
);

class Model {
  emulator = new Terminal({ cols: 30, rows: 9, convertEol: true, scrollback: 5000, allowProposedApi: true });
  state = { ...UNKNOWN_SCREEN, columns: 30, height: 9 };
  bars = [];
  words = [];
  /** The frames that had to stay behind, since another program wrote below them. */
  stale = [];
  lastLines = [];
  serial = 0;

  constructor(pinning) {
    this.pinning = pinning;
  }

  /** The emulator's public `write` waits for a timer. */
  write(text) {
    this.emulator._core._writeBuffer.writeSync(text);
  }

  apply(event) {
    const { state, text } = step(this.state, event, TRAITS);
    this.state = state;
    this.write(text);
  }

  /** Every frame differs, so a row that stays behind can be told from a current one. */
  frame(finished = []) {
    const wantsPin = this.pinning === "always";
    const live = this.bars.map((name) => `[${name}:${this.serial++}]`);
    const now = { screen: this.state, hasBars: live.length > 0, hasLastLines: finished.length > 0 };
    if (decideFrame({ ...now, pins: pins(this.state, wantsPin) }, undefined, false) !== "draw") return;
    this.apply({ kind: "frame", live, finished, wantsPin });
    if (live.length === 0) this.apply({ kind: "alone" });
  }

  word(isWhole) {
    const word = `<${this.serial++}>`;
    this.words.push(word);
    // Half lines stay short of the last column, where moving the cursor would cost the terminal its pending wrap.
    return isWhole || this.emulator.buffer.active.cursorX > 12 ? `${word}\n` : word;
  }

  otherText(isWhole) {
    const hadCompany = this.state.hasCompany;
    if (!this.state.isPinned && this.state.rows.length > 0) {
      assert.ok(!hadCompany, "bars stood in place although another program had written");
      this.stale.push(...this.state.rows);
    }
    this.write(this.word(isWhole));
    this.apply({ kind: "other text", mayPin: this.pinning !== "never" });
  }

  play({ kind, ...given }) {
    if (kind === "open" && this.bars.length < 3) this.bars.push(`b${this.serial++}`);
    if (kind === "close" && this.bars.length > 0) {
      const [name] = this.bars.splice(given.index % this.bars.length, 1);
      const finished = given.leaves ? [`[${name}:end]`] : [];
      this.lastLines.push(...finished);
      return this.frame(finished);
    }
    if (kind === "our text") {
      this.apply({ kind: "make room" });
      const text = this.word(given.isWhole);
      this.write(text);
      this.apply({ kind, text });
    }
    if (kind === "other text") return this.otherText(given.isWhole);
    if (kind === "resize" && (given.columns !== this.state.columns || given.height !== this.state.height)) {
      this.emulator.resize(given.columns, given.height);
      this.apply({ kind, ...given });
    }
    if (kind === "suspend") {
      this.apply({ kind });
      this.assertWholeWindow();
      this.otherText(true);
    }
    if (kind === "ctrl-c" && !this.state.isPinned && this.state.rows.length > 0) {
      this.write("^C");
      this.apply({ kind: "echo" });
    }
    this.frame();
  }

  text() {
    const { active } = this.emulator.buffer;
    const lines = Array.from({ length: active.length }, (_, row) => active.getLine(row));
    return lines.map((line) => (line.isWrapped ? "" : "\n") + line.translateToString(true)).join("");
  }

  check() {
    const text = this.text();
    assert.deepEqual(text.match(/<\d+>/g) ?? [], this.words, text);
    const expected = [...this.stale, ...this.lastLines, ...this.state.rows];
    assert.deepEqual((text.match(/\[\w+:\w+\]/g) ?? []).sort(), expected.sort(), text);
    assert.match(text.replace(/<\d+>|\[\w+:\w+\]/g, ""), /^\s*$/, text);
    assert.doesNotMatch(text, />\[|\]</, "a bar shares its row with text");
  }

  assertWholeWindow() {
    const { scrollTop, scrollBottom } = this.emulator._core.buffer;
    assert.deepEqual([scrollTop, scrollBottom], [0, this.emulator.rows - 1]);
  }
}

const IN_PLACE = {
  ...UNKNOWN_SCREEN,
  columns: 30,
  height: 9,
  rows: ["a", "b"],
  cursor: "line start",
  isDisturbed: false,
};
const PINNED = { ...IN_PLACE, isPinned: true, hasCompany: true };
const frameOf = (live, finished = []) => ({ kind: "frame", live, finished, wantsPin: false });
const [WRITES, SILENT] = [true, false];

// biome-ignore format: one case to a line
const STEPS = [
  ["an unchanged pinned frame", PINNED, frameOf(["a", "b"]), SILENT, {}],
  ["a pinned frame with one changed row", PINNED, frameOf(["a", "c"]), WRITES, { rows: ["a", "c"] }],
  ["an unchanged pinned frame after a disturbance", { ...PINNED, isDisturbed: true }, frameOf(["a", "b"]), WRITES, { isDisturbed: false }],
  ["a last line above pinned bars", PINNED, frameOf(["a", "b"], ["c"]), WRITES, {}],
  ["a frame in a window too low to pin", { ...PINNED, height: 3 }, frameOf(["a"]), WRITES, { rows: ["a"], isPinned: false }],
  ["a frame in the lowest window that pins", { ...PINNED, height: 4 }, frameOf(["a"]), WRITES, { rows: ["a"] }],
  ["an unchanged frame that becomes pinned", { ...IN_PLACE, hasCompany: true }, frameOf(["a", "b"]), WRITES, { isPinned: true }],
  ["a change of width under bars drawn in place", IN_PLACE, { kind: "resize", columns: 20, height: 9 }, WRITES, { columns: 20, height: 9, rows: [] }],
  ["the first frame", UNKNOWN_SCREEN, frameOf(["a"]), WRITES, { rows: ["a"], cursor: "line start", isDisturbed: false }],
  ["a first frame below another program's row", UNKNOWN_SCREEN, frameOf([null, "a"]), WRITES, { rows: [null, "a"], isDisturbed: false }],
  ["an empty frame", UNKNOWN_SCREEN, frameOf([]), SILENT, { isDisturbed: true }],
  ["room above pinned bars", PINNED, { kind: "make room" }, SILENT, {}],
  ["our line above pinned bars", PINNED, { kind: "our text", text: "\x1b[1mc\n" }, SILENT, {}],
  ["our text that erases pinned bars", PINNED, { kind: "our text", text: "\x1b[0;0J\n" }, SILENT, { isDisturbed: true }],
  ["our reset of the terminal", PINNED, { kind: "our text", text: "\x1bc\n" }, SILENT, { isDisturbed: true }],
  ["our erasing, with nothing pinned", IN_PLACE, { kind: "our text", text: "\x1b[J\n" }, SILENT, {}],
  ["another program's text", IN_PLACE, { kind: "other text", mayPin: true }, SILENT, { rows: [], hasCompany: true, cursor: "unknown", isDisturbed: true }],
  ["such text where bars can't be pinned", IN_PLACE, { kind: "other text", mayPin: false }, SILENT, { rows: [], cursor: "unknown", isDisturbed: true }],
  ["such text before any bar", UNKNOWN_SCREEN, { kind: "other text", mayPin: true }, SILENT, { hasCompany: false }],
  ["company", IN_PLACE, { kind: "company" }, SILENT, { hasCompany: true }],
  ["being alone again", PINNED, { kind: "alone" }, SILENT, { hasCompany: false }],
  ["an echo above pinned bars", PINNED, { kind: "echo" }, SILENT, {}],
  ["a change of height alone", IN_PLACE, { kind: "resize", columns: 30, height: 5 }, SILENT, { height: 5 }],
  ["a change of width with no bars", UNKNOWN_SCREEN, { kind: "resize", columns: 20, height: 0 }, SILENT, { columns: 20 }],
  ["suspending with no rows left", { ...PINNED, rows: [] }, { kind: "suspend" }, SILENT, {}],
];

for (const [name, before, event, writes, changes] of STEPS) {
  test(`${name} ${writes ? "writes" : "writes nothing"}`, () => {
    const { state, text } = step(before, event, TRAITS);
    assert.deepEqual([text !== "", state], [writes, { ...before, ...changes }]);
  });
}

for (const pinning of ["in company", "always", "never"]) {
  test(`no text is damaged, no bar stands twice, and the window is given back: pinned ${pinning}`, () => {
    holds(fc.array(action, { minLength: 20, maxLength: 60 }), (actions) => {
      const model = new Model(pinning);
      for (const each of [...actions, ...Array(3).fill({ kind: "close", index: 0, leaves: true })]) {
        model.play(each);
        model.check();
      }
      model.assertWholeWindow();
    });
  });
}

test("bars with positions keep their rows as the gaps between them fill", async () => {
  const model = new Model();
  for (const live of [
    [null, null, "a"],
    ["b", null, "a"],
    ["b", "c", "a"],
  ]) {
    const { state, text } = step(model.state, { kind: "frame", live, finished: [], wantsPin: false }, TRAITS);
    model.state = state;
    await new Promise((resolve) => model.emulator.write(text, resolve));
  }
  const rows = [0, 1, 2].map((row) => model.emulator.buffer.active.getLine(row).translateToString().trim());
  assert.deepEqual(rows, ["b", "c", "a"]);
});
