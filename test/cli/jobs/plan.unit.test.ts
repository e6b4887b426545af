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

for (const [line, warning] of [
  ["--bytes --delim x", "--delim has no effect when bytes are counted"],
  ["--bytes --regex x --delim x --zero_copy", "--zero_copy has no effect unless bytes are counted"],
  ["--bytes --update_left --delim x --total 5 --initial 0", "--initial has no effect with --update_left"],
  ["--update_left --total @f", "--total has no effect with --update_left, unless it is a number"],
  ["--null --sparse --total @f --initial 1", "--sparse has no effect with --null"],
  ["--history false --remember x --sparse", "--remember has no effect with --history false"],
  ["--history --remember x --expected 5", "--expected has no effect without a command"],
  ["--collect --wait", "--wait has no effect with --collect"],
  ["--pid 1 --wait", "--wait has no effect with --pid"],
  ["--wait -x true", "--wait has no effect with --exec"],
  ["--wait --shell true", "--wait has no effect with --shell"],
]) {
  test(warning, () => assert.deepEqual(plan(line).warnings, [`${warning}; leave it out`]));
}

test("a variable never clashes with a flag", () => {
  const { job, warnings } = plan("--detect", { TQDM_RATE_LIMIT: "5", TQDM_BYTE_UNITS: "iec" });
  assert.deepEqual([job.settings.rateLimit, warnings], [null, []]);
});

test("a variable never makes tqdm take a command's stdout", () => {
  const { job } = plan("-x true", { TQDM_TOTAL: "5" });
  assert.deepEqual([job.kind, job.command, job.settings.total], ["exec", ["true"], null]);
});

for (const [line, clashing] of [
  ["--pid 1 --output f", "--pid and --output"],
  ["--collect --stop_at 0", "--collect and --stop_at"],
  ["--regex (?<id>x) --stop_at 5", "a --regex with the group id and --stop_at"],
  ["--update --bytes", "--bytes and --update"],
  ["--update_to --bytes", "--bytes and --update_to"],
  ["--regex x --update --update_to", "--update and --update_to"],
  ["--null --output f", "--null and --output"],
  ["--detect --byte_units iec", "--detect and --byte_units"],
  ["--pid 1 --shell true", "--pid and --shell"],
  ...["update", "update_to", "update_left", "bytes", "regex x"].map((flag) => [
    `--detect --${flag}`,
    `--${flag.split(" ")[0]} and --detect`,
  ]),
  ["--detect --stop_at 1", "--detect and --stop_at"],
  ["--detect --rate_limit 1", "--detect and --rate_limit"],
  ["--update_left --update", "--update and --update_left"],
  ["--update_left --regex x", "--update_left and --regex"],
  ["--update_left --stop_at 1", "--update_left and --stop_at"],
]) {
  test(`options that clash are refused: ${line}`, () => {
    assert.throws(() => plan(line), { message: `${clashing} can't be combined; choose one` });
  });
}

for (const [line, message] of [
  ["--pid 1 f", /^--pid copies nothing/],
  ["--bytes --stop_at 1.5", /^--stop_at can't pass a part of a byte/],
  ["--collect --total @f", /^--total @PATH measures one copy/],
  ["--output - --min_size 5%", /^--min_size in % is a share/],
]) {
  test(`${line} is refused`, () => assert.throws(() => plan(line), { message }));
}

const delimiter = Buffer.from("\n");
const BYTES = { kind: "bytes" };
const matches = (pattern, adds, divisor = 1000) => ({ kind: "matches", delimiter, adds, pattern, divisor });

for (const [line, counting, labels] of [
  ["--stop_at 1.5", { kind: "lines", delimiter }],
  ["--delim x", { kind: "lines", delimiter: Buffer.from("x") }],
  ["--bytes --stop_at 1 --min_size 1", BYTES],
  ["--collect", BYTES],
  ["--update", { kind: "numbers", delimiter, adds: true }],
  ["--update_to", { kind: "numbers", delimiter, adds: false }],
  ["--update_left", { kind: "left", delimiter, adds: false, total: 0 }],
  ["--update_left --total 5", { kind: "left", delimiter, adds: false, total: 5 }],
  ["--detect", matches(undefined, false, 1024)],
  ["--regex (?<desc>x)", matches(/(?<desc>x)/, true)],
  ["--regex (?<n>x)", matches(/(?<n>x)/, false)],
  ["--regex (?<n>x) --update --bytes", matches(/(?<n>x)/, true, 1024)],
  ["--regex (?<desc>x) --bytes", BYTES, matches(/(?<desc>x)/, true, 1024)],
]) {
  test(`what ${line} counts`, () => {
    const { job } = plan(line);
    assert.deepEqual([job.counting, job.labels], [counting, labels]);
  });
}

test("each job gets its own inputs", () => {
  assert.deepEqual(plan("--pid 1,2").job.pids, [1, 2]);
  const { inputs, command, settings } = plan("--output f --min_size 5% -x true").job;
  assert.deepEqual([inputs, command, settings.output], [[], ["true"], "f"]);
});
