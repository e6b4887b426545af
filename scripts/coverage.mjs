// Runs the tests, and reports the lines of src/ that no process or thread ran. Arguments replace the test command.
//
// The counts are mapped back to the source here, and c8 only draws the pages. Its own mapping takes a line to have run
// unless a count says otherwise, so it shows as covered what a bundle leaves out or never initialises.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Report } from "c8";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const REPORT = resolve("node_modules/.cache/coverage");
const COUNTS = `${REPORT}/counts`;
const [command, ...args] = process.argv.length > 2 ? process.argv.slice(2) : ["npm", "run", "test:built"];

rmSync(REPORT, { recursive: true, force: true });
execFileSync(process.execPath, ["scripts/build.mjs", "--coverage"], { stdio: "inherit" });
// Child processes and worker threads inherit the variable, and each leaves a file.
const { status } = spawnSync(command, args, { stdio: "inherit", env: { ...process.env, NODE_V8_COVERAGE: COUNTS } });
const sources = linesBySource(readScripts());
rmSync(COUNTS, { recursive: true });
execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: "inherit" });
await drawPages(sources);
printTable(sources);
process.exitCode = status ?? 1;

/** Every bundle, and every source that a test imported, with the tokens of each that ran. */
function readScripts() {
  const scripts = new Map();
  for (const name of readdirSync("dist").filter((each) => existsSync(`dist/${each}.map`))) {
    const lines = readFileSync(`dist/${name}`, "utf8").split("\n");
    const data = JSON.parse(readFileSync(`dist/${name}.map`, "utf8"));
    const lineLengths = lines.map((line) => line.length);
    scripts.set(pathToFileURL(`dist/${name}`).href, tokensOf({ data, lineLengths }));
  }
  for (const name of readdirSync(COUNTS)) {
    const { result = [], "source-map-cache": maps = {} } = readCounts(name);
    for (const { url, functions } of result) {
      if (!scripts.has(url) && url.startsWith(pathToFileURL("src/").href) && maps[url])
        scripts.set(url, tokensOf(maps[url]));
      if (scripts.has(url)) markRun(scripts.get(url), functions);
    }
  }
  return scripts;
}

function readCounts(name) {
  try {
    return JSON.parse(readFileSync(`${COUNTS}/${name}`, "utf8"));
  } catch {
    // The process was killed while it wrote, or had a limit on the size of its files.
    return {};
  }
}

/** The places in a script that lead back to a source. */
function tokensOf({ data, lineLengths }) {
  const map = new SourceMap(data);
  const tokens = [];
  let lineStart = 0;
  for (const [line, length] of lineLengths.entries()) {
    for (let column = 0; column < length; column++) {
      const { generatedLine, generatedColumn, originalSource, originalLine } = map.findEntry(line, column);
      if (originalSource && generatedLine === line && generatedColumn === column)
        tokens.push({ offset: lineStart + column, source: originalSource, line: originalLine + 1, hasRun: false });
    }
    lineStart += length + 1;
  }
  return tokens;
}

function markRun(tokens, functions) {
  const hasRun = new Uint8Array((tokens.at(-1)?.offset ?? 0) + 1);
  // The innermost range decides.
  const ranges = functions
    .flatMap((each) => each.ranges)
    .sort((a, b) => a.startOffset - b.startOffset || b.endOffset - a.endOffset);
  for (const { startOffset, endOffset, count } of ranges) hasRun.fill(count > 0 ? 1 : 0, startOffset, endOffset);
  for (const token of tokens) token.hasRun ||= hasRun[token.offset] === 1;
}

/** For each source, its lines of code and those among them of which no part ran. */
function linesBySource(scripts) {
  const byPath = new Map();
  for (const { source, line, hasRun } of [...scripts.values()].flat()) {
    const path = relative(".", source.startsWith("file:") ? fileURLToPath(source) : resolve("dist", source));
    if (!byPath.has(path)) byPath.set(path, new Map());
    byPath.get(path).set(line, hasRun || byPath.get(path).get(line));
  }
  return [...byPath.keys()].sort().map((path) => {
    const text = readFileSync(path, "utf8").split("\n");
    // A line of closing brackets after a `return` is never reached, and is no code.
    const code = [...byPath.get(path).keys()].filter((line) => /\w/.test(text[line - 1] ?? "")).sort((a, b) => a - b);
    return { path, text, code, missed: code.filter((line) => !byPath.get(path).get(line)) };
  });
}

/** Gives c8 the result as if the sources themselves had been run. */
function drawPages(sources) {
  const result = sources.map(({ path, text, missed }) => {
    const endOf = (line) => text.slice(0, line).join("\n").length;
    const ranges = [
      { startOffset: 0, endOffset: endOf(text.length), count: 1 },
      ...missed.map((line) => ({ startOffset: endOf(line) - text[line - 1].length, endOffset: endOf(line), count: 0 })),
    ];
    return { scriptId: "0", url: pathToFileURL(path).href, functions: [{ functionName: "", ranges }] };
  });
  mkdirSync(COUNTS);
  writeFileSync(`${COUNTS}/all.json`, JSON.stringify({ result }));
  return new Report({ reporter: ["html"], tempDirectory: COUNTS, reportsDirectory: REPORT, resolve: "" }).run();
}

function printTable(sources) {
  for (const folder of new Set(sources.map(({ path }) => dirname(path)))) {
    const files = sources.filter(({ path }) => dirname(path) === folder);
    console.log(tableRow(folder, files));
    for (const { path, missed } of files) if (missed.length > 0) console.log(`    ${path}: ${missed.join(" ")}`);
  }
  console.log(`${tableRow("all lines of code", sources)}\nAnnotated source: ${relative(".", REPORT)}/index.html`);
}

function tableRow(name, files) {
  const total = files.flatMap(({ code }) => code).length;
  const run = total - files.flatMap(({ missed }) => missed).length;
  return `${name.padEnd(24)} ${((100 * run) / total).toFixed(1).padStart(5)}%  ${run}/${total}`;
}
