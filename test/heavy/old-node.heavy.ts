// OLD_NODE is the path of a Node 18, which .ci/run takes from conda-forge.
import assert from "node:assert/strict";
import { test } from "node:test";
import { COMMAND, shell } from "../helpers/shell.js";

const { OLD_NODE } = process.env;

for (const [job, sameAs] of [
  ["seq 9000000 | tqdm --bytes >out", "seq 9000000"],
  ["seq 9 | tqdm --output out", "seq 9"],
  ["seq 9 >f; tqdm f f >out", "cat f f"],
  ["seq 9 | tqdm --null >out", ":"],
]) {
  test(`Node 18 is named in one line, and the data passes: ${job}`, {
    skip: !OLD_NODE && "needs OLD_NODE",
  }, async () => {
    const { out, frames } = await shell(
      `tqdm() { ${OLD_NODE} ${COMMAND} "$@"; }; ${job}; echo $?; ${sameAs} | cmp - out 2>&1`,
    );
    assert.deepEqual([out, frames.length], ["2\n", 1]);
    assert.match(frames[0], /^tqdm: Node 20\.19 or later is needed, and this is v18\./);
  });
}
