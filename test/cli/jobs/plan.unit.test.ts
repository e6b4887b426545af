import assert from "node:assert/strict";
import { test } from "node:test";
import { parse } from "../../../src/cli/arguments/parse.js";
import { facts } from "../../helpers/facts.js";

const plan = (line, env = {}) => parse(line.split(" "), facts({ env }));

for (const [line, kind, ignored] of [
  ["--bytes --total 5 --sync --zero_copy", "copy", []],
  ["--bytes --delim x", "copy", ["--delim"]],
  ["--zero_copy --expected 5", "copy", ["--expected", "--zero_copy"]],
  ["--null --sparse", "copy", ["--sparse"]],
  ["--collect --initial 5 --delim x --wait", "collect", ["--delim", "--initial", "--wait"]],
  ["--regex (?<id>x) --delim x --stats", "collect", ["--stats"]],
  ["--pid 1 --sparse --remember x --tee false", "pid", ["--remember", "--sparse"]],
  ["--exec --expected 5 -- true", "exec", []],
  ["--exec --unit x --bytes false -- true", "exec", ["--unit"]],
  ["--exec --expected 5 --byte_units si --unit x -- true", "copy", []],
  ["--exec --regex (?<id>x) -- true", "collect", []],
]) {
  test(`each ignored option gets one warning: ${line}`, () => {
    const { job, warnings } = plan(line);
    assert.deepEqual([job.kind, warnings.map((warning) => warning.split(" ")[0])], [kind, ignored]);
  });
}

test("an ignored variable is dropped without a warning", () => {
  const { job, warnings } = plan("--collect", { TQDM_INITIAL: "5", TQDM_DESC: "x" });
  assert.deepEqual([job.settings.initial, job.settings.desc, warnings], [null, "x", []]);
});

for (const line of [
  "--pid 1 --output f",
  "--collect --stop_at 0",
  "--regex (?<id>x) --stop_at 5",
  "--update --bytes",
]) {
  test(`options that clash are refused: ${line}`, () => assert.throws(() => plan(line), /can't be combined/));
}
