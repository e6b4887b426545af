import assert from "node:assert/strict";
import { test } from "node:test";
import { isMissingPath } from "../../../src/cli/arguments/operands.js";
import { facts } from "../../helpers/facts.js";

const missing = (words) => words.split(" ").filter((word) => isMissingPath(word, facts()));

test("a word with a folder or an extension looks like a missing path", () => {
  const words = "gone.sql .profile dir/a dir/ /a v1.5 1.5G.img 2026/a MB/s.log a-b/s backup/s";
  assert.deepEqual(missing(words), words.split(" "));
});

test("a file that exists, a plain word, an amount and a rate don't", () => {
  assert.deepEqual(missing("db.sql word done. / 1.5G .5 1,200.25GiB MB/s 10.5kB/sec it/min"), []);
});
