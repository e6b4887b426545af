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
  [["-8"], "tqdm --bytes --byte_units bits"],
  [["-p", "-85", "a-b", "-.5"], "tqdm --bytes -85 a-b -.5"],
  [["-p", "--bytes", "--tee", "--", "-l"], "tqdm --bytes --tee -- -l"],
  [["-py"], undefined],
  [["--size", "5", "--name=a:b"], "tqdm --bytes --total 5 --desc a:b"],
  [["-d", "12:34", "-Nname", "-s1k", "-o", "out"], "tqdm --pid 12 --desc name --total 1k --output out"],
  [["-f"], "tqdm --bytes --display bar"],
  [["-fnW"], "tqdm --bytes --display percent --wait"],
  [["-ntr"], 'tqdm --bytes --display percent (for -t -r, see "Coming from pv" in the recipes)'],
  [["-l", "-s", "2k", "-L", "1.5MB", "-N", "2k"], "tqdm --total 2ki --rate_limit 1.5Mi --desc 2k"],
  [["-0", "-s", "2k"], String.raw`tqdm --delim '\0' --total 2ki`],
  [["-8", "-s", "2k"], "tqdm --bytes --byte_units bits --total 2ki"],
  [["-lk", "-s", "2k"], "tqdm --total 2k"],
  [["-s", "@f"], "tqdm --bytes --total @f"],
  [["-S", "-s", "@f"], 'tqdm --bytes --stop_at "$(wc -c <f)"'],
  [["-lS", "-s", "@f"], 'tqdm --stop_at "$(wc -l <f)"'],
  [
    ["-s", "@d"],
    String.raw`tqdm --bytes --total "$(find d -type f -printf '%s\n' | awk '{ sum += $1 } END { printf "%.0f", sum }')"`,
  ],
]) {
  test(`pv ${words.join(" ")}`, () => assert.equal(ours(...words), line));
}

test("any words give one harmless line, or none", () => {
  const word = fc.string({ unit: fc.constantFrom(..."--slN0= '\n\x1b") });
  holds(fc.array(word), (words) => !/[\n\x1b]/.test(translatePv(words, facts())?.advice ?? ""));
});

// The letters and long names are from pv's manual.
const FLAGS = `p:progress t:timer e:eta r:rate a:average-rate I:fineta l:line-mode 0:null s:size=1 S:stop-at-size N:name=1
  L:rate-limit=1 B:buffer-size=1 W:wait D:delay-start=1 i:interval=1 w:width=1 H:height=1 f:force q:quiet n:numeric c:cursor
  C:no-splice d:watchfd=1 o:output=1 O:sparse Y:sync X:discard 8:bits k:si v:stats V:version F:format=1 T:buffer-percent
  A:last-written=1 E:skip-errors K:direct-io U:store-and-forward=1 R:remote=1 P:pidfile=1 Q:query=1 Z:error-skip-block=1
  g:gauge m:average-rate-window=1 u:bar-style=1 x:extra-display=1 b:bytes`;

test("a long name means what its letter means, and takes a value if that does", () => {
  for (const [letter, name, ...value] of FLAGS.split(/\s+/).map((flag) => flag.split(/[:=]/))) {
    const byLetter = translatePv([`-c${letter}`, ...value, "f"], facts());
    assert.deepEqual(translatePv(["-c", `--${name}`, ...value, "f"], facts()), byLetter, name);
    assert.deepEqual(byLetter.otherWords, ["f"], name);
  }
});

test("each flag that we have an option for is translated to it", () => {
  assert.deepEqual(translatePv("-cCaIOYXkvV -B 1 -D 2 -i 3 -w 4 -H 5 -S -s @f".split(" "), facts()).words, [
    ..."--bytes --smoothing 0 --bar_format".split(" "),
    "{l_bar}{bar}{r_bar} {eta:%H:%M:%S}",
    ..."--sparse --sync --null --byte_units si --stats --version".split(" "),
    ..."--buf_size 1 --delay 2 --mininterval 3 --ncols 4 --nrows 5 --stop_at 1".split(" "),
  ]);
});
