import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { parse } from "../../../src/cli/arguments/parse.js";
import { commandLine } from "../../helpers/facts.js";

const INSTEAD = 'copying "f" instead of stdin';
const IF_MEANT = "if it is meant, put -- before the files";

for (const [line, warning] of [
  ["| --total 5 f", `${INSTEAD}; if it came from wc or du, give --total the number alone; ${IF_MEANT}`],
  ["< --desc a f", `${INSTEAD}; if it belongs to --desc, give that one value, in quotes; ${IF_MEANT}`],
  ["--total 5 f"],
  ["| --total 5 f -"],
  ["| --total 5 -- f"],
  ["| --total 5 gone.sql"],
  ["| --bytes f"],
  ["| --exec --total 5 ./job"],
  ["| --desc a gone.sql", 'there is no file "gone.sql", so it is taken as text; if it is, use quotes'],
  ["--total ' '", "--total is empty, so the total is unknown; check what computes it"],
  ["--buf_size 65M", "--buf_size is lowered to its limit, 64M"],
  ["--buf_size 64M"],
  ["--colour red"],
  ["--colour="],
  ["--colour puce", /^there is no colour "puce", so the bar is plain; use #rrggbb or /],
  ["--output f"],
]) {
  test(`${line}: ${warning ? "one warning" : "no warning"}`, () => {
    const { warnings } = parse(...commandLine(line));
    if (warning instanceof RegExp) assert.match(warnings.join(), warning);
    else assert.deepEqual(warnings, warning ? [warning] : []);
  });
}

describe("a shell's line that hides failures is warned of", () => {
  for (const [line, isWarned] of [
    ["--output f -x sh -c 'a | b'", true],
    ["--output f -x sudo -u x /bin/bash -ec 'a|b'", true],
    ["--output f -x bash -o pipefail -c 'a | b'", false],
    ["--output f -x sh -c 'set -o pipefail; a | b'", false],
    [String.raw`--output f -x sh -c 'a || grep "b|c" \|'`, false],
    ["--output f -x grep -c 'a|b'", false],
    ["--output f --shell 'a | b'", false],
    ["--output f -x sh -c 'a |& b'", true],
    ["--output f -x sh -c 'a >| b'", false],
    ["--bytes -x sh -c 'a | b'", false],
  ]) {
    test(line, () => assert.equal(/--shell/.test(parse(...commandLine(line)).warnings.join()), isWarned));
  }
});
