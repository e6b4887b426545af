import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { barHtml } from "../../src/display/html.js";
import { OutputDisplays } from "../../src/display/output-displays.js";
import { step, UNKNOWN_SCREEN } from "../../src/display/terminal/screen.js";
import { encodeRecord } from "../../src/format/record.js";
import { formatMeter, Tqdm } from "../../src/index.js";
import { decodeFrame, decodeRecord, decodeTerminalState, encodeFrame } from "../../src/remote/record.js";
import { holds } from "../helpers/property.js";

const HOSTILE = "\x1b]0;x\x07\x1b[2J\r\n";
const number = fc.oneof(fc.double(), fc.integer({ min: -3, max: 90 }), fc.constantFrom(1e308, -1e308, 5e-324));
const text = fc.constantFrom(
  "",
  "ab",
  "漢😀",
  "\ud800",
  HOSTILE,
  "{",
  "{bar:{n}}",
  "{postfix[a]:d} {x.y}",
  "5.0",
  "red",
);
const segments = fc.array(fc.record({ name: text, count: number, glyph: text, colour: text }, { requiredKeys: [] }));
const value = fc.oneof(number, text, segments, fc.jsonValue({ maxDepth: 2 }), fc.constant({ toString: 1, toJSON: 1 }));
const some = (...keys) => fc.dictionary(fc.constantFrom(...keys), value, { maxKeys: 3 });

const RECORD_KEYS = [
  "desc",
  "n",
  "total",
  "unit",
  "unitScale",
  "unitDivisor",
  "elapsed",
  "rate",
  "remaining",
  "initial",
];
const RECORD = some(...RECORD_KEYS);
const DETAILS = some("desc", "postfix", "fields", "segments", "exact", "n", "id", "status", "waits");
const LOOK = some(
  "ncols",
  "nrows",
  "position",
  "ascii",
  "barFormat",
  "colour",
  "leave",
  "rank",
  "logInterval",
  "n",
  "isPinned",
  "parent",
  "endedAs",
);

test("any frame that is accepted can be shown in every display, and can't drive a terminal", () => {
  const property = fc.property(RECORD, DETAILS, LOOK, (record, snapshot, look) => {
    const sent = JSON.stringify({ tqdm: 1, id: "a", n: 1, total: 2, ...record, own: { snapshot, look } });
    const frame = decodeFrame(JSON.parse(sent));
    if (!frame) return;
    let written = "";
    const displays = new OutputDisplays({ isTTY: true, columns: 80, rows: 24, write: (text) => (written += text) });
    for (const status of ["running", "done"])
      for (const name of ["bar", "lines", "json"]) displays[name].show({ ...frame.snapshot, status }, frame.look);
    assert.match(barHtml(frame), /^<div/);
    assert.match(written, /"status":"done"/);
    assert.doesNotMatch(written, /\x07|\x1b\]|\x1b\[2J/);
  });
  fc.assert(property, { seed: 20261221, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) });
});

test("anything at all decodes without throwing", () => {
  holds(fc.jsonValue(), (parsed) => decodeFrame(parsed) === undefined && decodeTerminalState(parsed) === undefined);
});

test("any terminal state that is accepted can be painted over in a few steps", () => {
  const valid = {
    screen: { ...UNKNOWN_SCREEN, rows: ["a", null], columns: 80 },
    alignment: { label: 1, counts: 2, elapsed: 5, remaining: 5, rate: 9, postfix: 0 },
    clearUntil: 0,
    members: [],
    suspended: [],
    releasedAt: 0,
  };
  holds(some(...Object.keys(valid).slice(1)), some(...Object.keys(valid.screen)), (outer, inner) => {
    const state = decodeTerminalState({ ...valid, ...outer, screen: { ...valid.screen, ...inner } });
    const frame = { kind: "frame", live: ["b"], finished: [] };
    return !state || step(state.screen, frame, { isTTY: true, rewraps: "all", terminalFd: 2 }).text.length < 1000;
  });
  assert.deepEqual(decodeTerminalState(valid), valid);
});

test("a frame carries its look and its details", () => {
  const snapshot = new Tqdm({ desc: "\x1b[31mred", postfix: { a: 1 }, fields: { b: 2 }, display: "none" }).snapshot();
  const look = { ncols: 30, barFormat: "{b}", leave: null, position: 2 };
  assert.deepEqual(decodeFrame(JSON.parse(encodeFrame({ snapshot, look }))), {
    snapshot: { ...snapshot, isSum: undefined },
    look,
  });
});

test("any record that is accepted can be drawn, and can't drive a terminal", () => {
  const value = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.double(), fc.constant("\x1b[8m\x1b]0;x\x07\r\n"));
  const keys = ["id", ...RECORD_KEYS, "postfix", "exact"];
  holds(fc.dictionary(fc.constantFrom(...keys), value, { maxKeys: 2 }), (fields) => {
    const snapshot = decodeRecord({ tqdm: 1, id: "a", n: 1, total: 2, ...fields });
    assert.doesNotMatch(snapshot ? formatMeter({ ...snapshot, ncols: 80 }) : "", /[\0-\x1f]/);
  });
});

test("a record carries its snapshot", () => {
  const snapshot = new Tqdm({
    desc: "é",
    total: 5,
    initial: 2,
    unitScale: true,
    unitDivisor: 1024,
    postfix: "x",
    display: "none",
  }).snapshot();
  assert.deepEqual(decodeRecord(JSON.parse(encodeRecord(snapshot))), { ...snapshot, isSum: undefined });
});
