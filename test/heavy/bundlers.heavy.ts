import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { shell } from "../helpers/shell.js";
import { TMUX, terminal } from "../helpers/tmux.js";
import { project, WITH_TOOLS } from "./project.js";

const FILES = {
  "bars.mjs": `import { trange } from "tqdm-node";
    for (const step of trange(2, { desc: "漢", report: "page.html" })) console.log(step);`,
  "workers.mjs": `import { threadMap, track } from "tqdm-node"; import { slack } from "tqdm-node/slack";
    for (const _ of [1, 2]) track(() => {}, { display: ["lines", slack()] });
    threadMap("data:text/javascript,export default (n) => n * 2", [21]).then(console.log, (error) => console.log(error.message));`,
};
const SLACK = { TQDM_SLACK_TOKEN: "token", TQDM_SLACK_CHANNEL: "channel", TQDM_SLACK_URL: "unused" };
const esbuild = (format) => (entry, flags) =>
  `esbuild ${entry} --bundle --platform=node --format=${format} --log-level=warning --outfile=out/index.${format === "esm" ? "m" : "c"}js ${flags ?? ""}`;

async function bundled(command) {
  const cwd = project(FILES);
  const { status, err } = await shell(command, { cwd, env: WITH_TOOLS });
  assert.deepEqual([status, err], [0, ""]);
  return cwd;
}

for (const [name, bundle] of Object.entries({
  "esbuild as an ES module": esbuild("esm"),
  "esbuild as CommonJS": esbuild("cjs"),
  ncc: (entry) => `ncc build ${entry} -q -o out`,
})) {
  test(`${name}: bars work`, TMUX, async (t) => {
    const cwd = await bundled(`${bundle("bars.mjs")}; rm -r node_modules`);
    await terminal(t, `node ${cwd}/out/index.*js; ls *.html`).shows(/^0\n1\n漢: 100%.* 2\/2 .*\npage\.html$/);
  });

  test(`${name}: what needs a worker file says once what to do`, async () => {
    const cwd = await bundled(bundle("workers.mjs"));
    const { out, err } = await shell("node out/index.*js", { cwd, env: SLACK });
    assert.match(out, /^tqdm: a pool can't start: .* mark "tqdm-node" as external\n$/);
    assert.deepEqual(err.match(/^tqdm: \w+(?=.*as external$)/gm), ["tqdm: nothing", "tqdm: track"]);
  });
}

test("marked as external, workers work in a bundle", async () => {
  const cwd = await bundled(esbuild("esm")("workers.mjs", "--external:tqdm-node"));
  assert.equal((await shell("node out/index.mjs", { cwd })).out, "[ 42 ]\n");
});

test("in a browser's bundle the helpers count and call onProgress, and nothing is drawn", async () => {
  const source = `import * as library from "tqdm-node";
    const { map, threadMap, track, trange } = library;
    const options = { onProgress: ({ n, status }) => status !== "running" && report(n + " " + status) };
    for (const _ of trange(3, options));
    track(() => {}, options);
    try { threadMap("task.js", []); } catch (error) { report(error.message); }
    report(Object.keys(library).sort().join());
    globalThis.finished = map([1, 2], async (n) => n, options);`;
  const cwd = project({ "main.mjs": source });
  const { err } = await shell("esbuild main.mjs --bundle --log-level=warning --outfile=out.js", {
    cwd,
    env: WITH_TOOLS,
  });
  assert.equal(err, "");
  const reports = [];
  // A page's globals: no process, no Buffer, no console to draw on, and timers that are numbers.
  const page = { report: (text) => reports.push(text), performance, setTimeout: () => 1, setInterval: () => 1 };
  runInNewContext(readFileSync(`${cwd}/out.js`, "utf8"), Object.assign(page, { clearInterval() {}, console: {} }));
  await page.finished;
  const inNode = Object.keys(require("../..")).sort().join();
  assert.deepEqual(reports.toSpliced(2, 1), ["3 done", "0 done", inNode, "2 done"]);
  assert.match(reports[2], /threadMap needs Node's workers/);
});

test("a parent from another copy is a warning", async () => {
  const main = `import { Tqdm } from "tqdm-node"; import { Tqdm as Other } from "other"; new Tqdm({ parent: new Other() });`;
  const { err } = await shell("node main.mjs", { cwd: project({ "main.mjs": main }, ["tqdm-node", "other"]) });
  assert.match(err, /^tqdm: a parent from another copy/m);
});

test("two copies of the package share one screen", TMUX, async (t) => {
  const main = `import { Tqdm } from "tqdm-node"; import { Tqdm as Other } from "other";
    const bars = [Tqdm, Other].map((Bar, index) => new Bar({ barFormat: "bar" + index + " {n}" }));
    console.log(Tqdm === Other);
    for (const bar of bars) { bar.update(); bar.refresh(); }
    process.stdin.resume();
    globalThis.kept = bars;`;
  const cwd = project({ "main.mjs": main }, ["tqdm-node", "other"]);
  await terminal(t, `node ${cwd}/main.mjs`).shows(/^false\nbar0 1\nbar1 1$/);
});
