import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { joinedFiles } from "../../../src/pipe/copy/joined-files.js";
import { holds } from "../../helpers/property.js";
import { folder } from "../../helpers/shell.js";

test("files are read as one stream whatever the buffer's size, and one that fails costs only itself", () => {
  const texts = { empty: "", short: "ab", long: "0123456789".repeat(9) };
  const root = folder(texts);
  const names = fc.array(fc.constantFrom(...Object.keys(texts), "missing", "."));
  holds(names, fc.integer({ min: 1, max: 200 }), (chosen, size) => {
    const codes = [];
    const read = joinedFiles(
      chosen.map((name) => join(root, name)),
      (_, code) => codes.push(code),
    );
    const buffer = Buffer.alloc(size);
    let all = "";
    for (let length = read(-1, buffer, size); length > 0; length = read(-1, buffer, size))
      all += buffer.toString("utf8", 0, length);
    assert.equal(all, chosen.map((name) => texts[name] ?? "").join(""));
    assert.deepEqual(
      codes,
      chosen.flatMap((name) => ({ missing: "ENOENT", ".": "EISDIR" })[name] ?? []),
    );
  });
});
