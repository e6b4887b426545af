import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { program, shell, start, until } from "../helpers/shell.js";

test("--progress_file follows the job, whatever mininterval says", async () => {
  const run = start("(seq 5; cat) | tqdm --total 9 --mininterval 99 --progress_file p --null; ls -A");
  await until(() => existsSync(`${run.cwd}/p`) && /5\/9 \[00:0[1-9]/.test(readFileSync(`${run.cwd}/p`, "utf8")));
  run.child.stdin.end("6\n");
  assert.equal((await run.ended).out, "p\n");
  assert.match(readFileSync(`${run.cwd}/p`, "utf8"), /^ 67%.* 6\/9 .*\]\n$/);
});

test("a progress file never costs the job or its data", async () => {
  for (const [path, status, message] of [
    ["no/p", 0, /can't write/],
    ["fifo", 0, /not a regular file/],
    ["a", 2, /choose another/],
  ]) {
    const result = await shell(
      `seq 3 >a; mkfifo fifo; tqdm --display none --progress_file ${path} a; echo $?; cat a; test -p fifo`,
    );
    assert.deepEqual([result.out, result.status, result.frames.length], [`1\n2\n3\n${status}\n1\n2\n3\n`, 0, 1]);
    assert.match(result.err, message);
  }
});

test("the library's bars share a progress file", async () => {
  const { out } = await program(`import { Tqdm } from "tqdm-node"; import { readFileSync } from "node:fs";
    const bars = ["a", "b"].map((desc) => new Tqdm({ desc, progressFile: "p", barFormat: "{desc} {n}" }));
    for (const bar of bars) { bar.update(); bar.close(); }
    process.stdout.write(readFileSync("p"));`);
  assert.equal(out, "a 1\nb 1\n");
});
