import assert from "node:assert/strict";
import { test } from "node:test";
import { parse } from "../../../src/cli/arguments/parse.js";
import { commandLine } from "../../helpers/facts.js";

const settingsOf = (line, env = {}) => parse(...commandLine(line, { env })).job.settings;
const IN_BYTES = { unit: "B", unitScale: true, unitDivisor: 1024 };

for (const [line, expected, env] of [
  ["--bytes --total 1k", { ...IN_BYTES, total: 1024 }],
  ["--bytes false --total 1k", { unit: undefined, total: 1000 }],
  ["--bytes --unit x", { ...IN_BYTES, unit: "x" }],
  ["--bytes", IN_BYTES, { TQDM_UNIT: "x" }],
  ["--pid 1 22 --pid gzip", { ...IN_BYTES, pid: [1, 22, "gzip"] }],
  ["--byte_units iec --total 1k", { ...IN_BYTES, bytes: true, total: 1024 }],
  ["--byte_units si --total 1k", { bytes: true, total: 1000 }],
  ["--byte_units bits --total 1k", { total: 1000 }],
  ["--byte_units si --unit_divisor 10 --total 1k", { total: 10 }],
  ["--bytes --total 1k", { total: 1024 }, { TQDM_BYTE_UNITS: "si" }],
  ["--byte_units si --regex x", { bytes: undefined }],
  ["--byte_units si --update", { bytes: undefined }],
  ["--byte_units si --update-to", { bytes: undefined }],
  ["--byte_units si --update false", { bytes: true }],
  ["--total @a --total @b", { total: ["a", "b"] }],
  ["--total @a --total 5", { total: 5 }],
  ["--total 5 --total @a", { total: ["a"] }],
  ["--desc @a --desc @b", { desc: "@b" }],
  ["--color=red --leave", { colour: "red", leave: true, bufSize: undefined }],
  ["--ascii false", { ascii: false }],
  ["--buf_size 1", { bufSize: 8192 }],
  ["--buf_size 1M", { bufSize: 2 ** 20 }],
  ["--buf_size 1G", { bufSize: 2 ** 26 }],
  ["--report a --progress_file b --bar_format {waiting}", { report: "a", barFormat: "{waiting}" }],
]) {
  test(`${line} ${JSON.stringify(env ?? "")}`, () => {
    const settings = settingsOf(line, env);
    assert.deepEqual(Object.fromEntries(Object.keys(expected).map((name) => [name, settings[name]])), expected);
  });
}

for (const [line, message] of [
  ["--bar_format {nonsense}", /^--bar_format can't be used: /],
  ["--report a --progress_file a", /^--report and --progress_file name one file; give each its own$/],
  ["--pid 1 2x", /^--pid copies nothing/],
  ["--pid 1 x2", /^--pid copies nothing/],
]) {
  test(`${line} is refused`, () => assert.throws(() => settingsOf(line), { message }));
}
