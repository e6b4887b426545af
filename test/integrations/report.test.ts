import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Tqdm } from "../../src/index.js";
import { report } from "../../src/integrations/report.js";
import { folder, program } from "../helpers/shell.js";

test("the page stays small over a month", (t) => {
  let now = 0;
  t.mock.method(process, "hrtime", () => [now, 0]);
  const path = `${folder()}/page.html`;
  const bar = new Tqdm({ total: 1e6, display: report(path) });
  for (; now < 30 * 86_400; now += Math.ceil(now / 50) + 1) bar.update(now % 7);
  assert.match(readFileSync(path, "utf8"), /http-equiv="refresh"/);
  bar.close();
  const page = readFileSync(path, "utf8");
  const steps = page.match(/V[\d.]+H/g).length;
  assert.ok(page.length < 8000 && steps >= 50 && steps <= 200, `${page.length} characters, ${steps} steps`);
  assert.doesNotMatch(page, /http-equiv="refresh"/);
});

test("nothing of an integration or a pool loads until it is used", async () => {
  const { out } = await program(`import { createRequire } from "node:module"; import { trange } from "tqdm-node";
    [...trange(1)];
    const files = Object.keys(createRequire(import.meta.url).cache).join();
    const code = Object.keys(createRequire(import.meta.url).cache).map((file) => process.getBuiltinModule("fs").readFileSync(file, "utf8")).join();
    console.log(/node_modules\\/(@koromix|string-width)/.test(files), /slack\\.com|CustomCallback|getJobCounts|<!doctype|display_data/.test(code));`);
  assert.equal(out, "false false\n");
});

test("displays for one path share its page", async () => {
  const { out } = await program(`import { readFileSync } from "node:fs"; import { Tqdm } from "tqdm-node";
    import { report } from "tqdm-node/report";
    for (const desc of ["first", "second"]) new Tqdm({ desc, display: report("page.html") }).close();
    console.log(["first", "second"].every((desc) => readFileSync("page.html", "utf8").includes(desc)));`);
  assert.equal(out, "true\n");
});
