import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, test } from "node:test";
import * as library from "../../src/index.js";
import { flagOf, OPTION_NAMES } from "../../src/options/table.js";
import { folder, ROOT, shell } from "../helpers/shell.js";

const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md"))
  .map((path) => ({ path, text: readFileSync(join(ROOT, path), "utf8") }));

// A `js` block is a whole program, or a file beside it if it begins with its name. A `console` block is a command and
// its output. Blocks that need a service are marked `ts` or `sh`, and their own tests cover them.
describe("the docs' examples", { concurrency: 2 }, () => {
  for (const { path, text } of pages) {
    const blocks = [...text.matchAll(/^```(js|console)\n(.*?)^```/gms)].map(([, kind, code]) => ({
      kind,
      code,
      name: /^\/\/ (\S+\.mjs)\n/.exec(code)?.[1],
    }));
    const files = Object.fromEntries(blocks.filter(({ name }) => name).map(({ name, code }) => [name, code]));
    for (const [index, { kind, code }] of blocks.filter(({ name }) => !name).entries()) {
      test(`${path}, example ${index + 1}`, async () => {
        const cwd = folder({ ...files, "main.mjs": code });
        symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
        const [command, ...output] = code.trimEnd().slice(2).split("\n");
        const { status, err, out } = await shell(kind === "js" ? "node main.mjs" : `{ ${command}; } 2>&1`, { cwd });
        assert.equal(status, 0, err);
        assert.doesNotMatch(err, /^tqdm: /m);
        if (kind === "console") assert.equal(out.trimEnd(), output.join("\n"));
      });
    }
  }
});

test("the reference names every export", () => {
  const { text } = pages.find(({ path }) => path === "docs/reference.md");
  assert.deepEqual(
    Object.keys(library).filter((name) => !new RegExp(`\\b${name}\\b`).test(text)),
    [],
  );
});

test("every flag given to tqdm in the docs exists", () => {
  const mistakesInExamples = ["--nul", "--bogus"];
  const known = [...OPTION_NAMES.map(flagOf), "--help", "--version", ...mistakesInExamples];
  const commands = pages.flatMap(({ text }) => [...text.matchAll(/(?:^|[ `])tqdm (--(?:(?! -- | -x )[^|`\n#])*)/gm)]);
  assert.ok(commands.length > 10);
  assert.deepEqual(
    commands.flatMap(([, words]) => words.match(/--\w+/g)).filter((flag) => !known.includes(flag)),
    [],
  );
});

test("every link between pages leads somewhere", () => {
  for (const { path, text } of pages) {
    for (const [, target, anchor] of text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const file = target ? join(ROOT, dirname(path), target) : join(ROOT, path);
      assert.ok(existsSync(file), `${path}: ${target}`);
      if (anchor) assert.ok(anchorsIn(readFileSync(file, "utf8")).includes(anchor), `${path}: ${anchor}`);
    }
  }
});

/** As GitHub makes them from the headings. */
function anchorsIn(text) {
  return [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}
