import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { ROOT } from "../helpers/shell.js";

for (const name of ["ci.yml", "release.yml"]) {
  test(`${name} is clean under actionlint`, async () => {
    const lint = async (text) => (await (await import("actionlint")).createLinter())(text, name);
    const text = readFileSync(`${ROOT}/.github/workflows/${name}`, "utf8");
    assert.deepEqual(await lint(text), []);
    assert.notDeepEqual(await lint(text.replace("runs-on", "run-on")), []);
  });
}
