import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { shell } from "../helpers/shell.js";

describe("--display percent", { concurrency: 3 }, () => {
  const GAUGE = "tqdm --total 4 --display percent --null 2>log";
  for (const [job, numbers] of [
    [`{ seq 2; await_text 50 log; seq 5; await_text 99 log; } | ${GAUGE}`, "0 50 99 100"],
    [`${GAUGE} --exec -- sh -c 'seq 4; exit 1'`, "0 99"],
    ["seq 4 | tqdm --display percent --null 2>log", "0 100"],
  ]) {
    test(job, async () => assert.equal((await shell(`${job}; echo $(cat log)`)).out, `${numbers}\n`));
  }
});
