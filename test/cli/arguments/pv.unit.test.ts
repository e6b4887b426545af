import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { translatePv } from "../../../src/cli/arguments/pv.js";
import { facts } from "../../helpers/facts.js";
import { holds } from "../../helpers/property.js";

const ours = (...words) => translatePv(words, facts())?.advice.split("write: ")[1];

for (const [words, line] of [
  [["-pterb", "my file"], "tqdm --bytes 'my file'"],
  [["-ls50", "-N", "it's"], String.raw`tqdm --total 50 --desc 'it'\''s'`],
  [["--size=1G", "-S", "--colour", "red"], "tqdm --bytes --stop_at 1G --colour red"],
  [["-0", "-qL", "10"], String.raw`tqdm --delim '\0' --disable --rate_limit 10`],
  [["-d", "12:3"], "tqdm --pid 12"],
  [["-d", "1", "-d2"], "tqdm --pid 1,2"],
  [["-l8", "--null"], String.raw`tqdm --delim '\0'`],
  [["-l", "--update", "--null"], "tqdm --update --null"],
  [["--progress", "--eta"], "tqdm --bytes"],
  [["-pS", "--total", "5"], "tqdm --bytes --stop_at 5"],
  [["-nb"], "tqdm --bytes --display lines --mininterval 1 --bar_format '{n:.0f}'"],
  [["-Sg", "-m", "9"], 'tqdm --bytes (for -S -g -m, see "Coming from pv" in the recipes)'],
  [["--null", "--eta"], undefined],
  [["-E", "disk"], 'tqdm --bytes disk (for -E, see "Coming from pv" in the recipes)'],
  [["-totl", "3"], undefined],
  [["-p", "--nope"], undefined],
  [["--initial", "-8", "--total", "x"], undefined],
]) {
  test(`pv ${words.join(" ")}`, () => assert.equal(ours(...words), line));
}

test("any words give one harmless line, or none", () => {
  const word = fc.string({ unit: fc.constantFrom(..."--slN0= '\n\x1b") });
  holds(fc.array(word), (words) => !/[\n\x1b]/.test(translatePv(words, facts())?.advice ?? ""));
});
