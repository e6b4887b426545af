import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../helpers/shell.js";

const NOT_ABOUT_SRC = /^(docs|package|heavy)\//;

test("every test file is named after a module or a folder of src/", () => {
  const files = readdirSync(join(ROOT, "test"), { recursive: true }).filter(
    (path) => path.endsWith(".test.ts") && !NOT_ABOUT_SRC.test(path),
  );
  const strays = files.filter((path) => {
    const subject = join(ROOT, "src", dirname(path), basename(path).split(".")[0]);
    return !existsSync(subject) && !existsSync(`${subject}.ts`);
  });
  assert.ok(files.length > 100);
  assert.deepEqual(strays, []);
});
