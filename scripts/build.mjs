// Builds dist/: bundles for a quick start, ES module wrappers, type declarations and the WebAssembly counter.
//
// Each trick for start-up has its saving beside it: the median difference over 60 or more runs, with and without it,
// on the machine of docs/performance.md. One that saves under 3 ms isn't worth keeping.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import loadWabt from "wabt";
import { writeDeclarations } from "./declarations.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const require = createRequire(import.meta.url);
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
/** For a coverage report, whose counts have to lead back to the source. */
const isForCoverage = process.argv.includes("--coverage");

/** Each public entry, and its source without the extension. */
const PUBLIC = Object.fromEntries(
  Object.keys(manifest.exports)
    .filter((path) => path !== "./package.json")
    .map((path) => (path === "." ? ["index", "index"] : [path.slice(2), `integrations/${path.slice(2)}`])),
);
/** What the library requires only once it needs it. */
const ON_DEMAND = [
  "display/files/page",
  "display/notebook-display",
  "api/pool/results",
  "progress/earlier/earlier-runs",
];
/** Each `NAME-worker.ts` becomes `tqdm-NAME-worker.js`. Those of the command stand alone, so that they start quickly. */
const COMMAND_WORKERS = ["pipe/copy/copy-worker", "pipe/totals/total-worker", "evidence/input/input-worker"];
const LIBRARY_WORKERS = ["runtime/painter-worker", "api/pool/pool-worker", "integrations/chat/chat-worker"];

rmSync("dist", { recursive: true, force: true });
await bundleLibrary();
await bundleForBrowsers();
for (const source of COMMAND_WORKERS)
  await bundle(byBasename([source], "tqdm-"), { codeSplitting: false, minify: !isForCoverage });
await bundleCommand();
await compileCounter();
if (!isForCoverage) cacheCompiledCommand();
await writeDeclarations(PUBLIC);
for (const name of Object.keys(PUBLIC)) writeModuleWrapper(name);

function bundleLibrary() {
  // Saves 5 ms: what every program needs is one file, and index.js, which `import` scans for names, stays small.
  const core = {
    name: "core",
    test: /src.(?!index|integrations|api.pool.(?!map|options)|runtime.painter-worker|progress.earlier.(?!name)|display.(?:html|files.page|notebook-display))/,
  };
  const onDemand = {
    name: "on-demand",
    resolveId: (source, _importer, { kind }) =>
      kind === "require-call" && source.startsWith(".") ? { id: `./${basename(source)}`, external: true } : null,
  };
  // In a user's ES module bundle there is no `require` with which to load Node's own modules.
  const builtinsWithoutRequire = {
    name: "builtins-without-require",
    renderChunk: (code) => ({ code: code.replaceAll('require("node:', 'process.getBuiltinModule("node:'), map: null }),
  };
  const entries = { ...PUBLIC, ...byBasename(ON_DEMAND), ...byBasename(LIBRARY_WORKERS, "tqdm-") };
  return bundle(entries, { codeSplitting: { groups: [core] } }, [onDemand, builtinsWithoutRequire]);
}

function bundleForBrowsers() {
  const browserVersions = {
    name: "browser-versions",
    load: (id) =>
      [id.replace(/\.ts$/, ".browser.ts")]
        .filter((path) => path !== id && existsSync(path))
        .map((path) => readFileSync(path, "utf8"))[0],
  };
  return build({
    input: "src/browser.ts",
    platform: "browser",
    external: [/^node:/],
    treeshake: { moduleSideEffects: false },
    plugins: [browserVersions],
    output: { file: "dist/browser.mjs", format: "esm", minify: true },
  });
}

function bundleCommand() {
  // Saves 14 ms: otherwise every import of Node's own modules moves to the top, even those of jobs that aren't run.
  const builtinsOnDemand = {
    name: "builtins-on-demand",
    resolveId: (source, _importer, { kind }) =>
      kind === "import-statement" && /^node:(?!fs$|path$)/.test(source) ? `\0${source}.cjs` : null,
    load: (id) => (id.startsWith("\0node:") ? `module.exports = require("${id.slice(1, -4)}");` : null),
  };
  const output = {
    codeSplitting: false,
    // Saves 4 ms.
    minify: !isForCoverage,
    dynamicImportInCjs: false,
    // bin/tqdm.js runs it as a script, which is how it can use the compiled form.
    postBanner: "(function (require, __dirname, exports) {",
    postFooter: "})",
  };
  return bundle({ cli: "cli/main" }, output, [builtinsOnDemand]);
}

function bundle(entries, output, plugins = []) {
  const { dependencies, optionalDependencies, peerDependencies } = manifest;
  return build({
    input: Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, `src/${source}.ts`])),
    platform: "node",
    external: Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies }),
    plugins,
    transform: { target: "node20.19" },
    output: {
      dir: "dist",
      format: "cjs",
      strict: true,
      chunkFileNames: "[name]-[hash].js",
      comments: false,
      sourcemap: isForCoverage,
      ...output,
    },
  });
}

function byBasename(sources, prefix = "") {
  return Object.fromEntries(sources.map((source) => [prefix + basename(source), source]));
}

/** Saves 16 ms. The compiled form is taken after a real run, so that it holds the functions that a run calls. */
function cacheCompiledCommand() {
  const run = `
    process.argv = ["node", "tqdm", "--total", "2", "--display", "bar"];
    const { script, cacheFile, checksumOf } = require("./bin/tqdm.js");
    process.on("exit", () => {
      const compiled = script.createCachedData();
      const checksum = Buffer.alloc(8);
      checksum.writeInt32LE(checksumOf(compiled));
      require("node:fs").writeFileSync(cacheFile, Buffer.concat([checksum, compiled]));
    });`;
  execFileSync(process.execPath, ["-e", run], { input: "a\nb\n", stdio: "pipe", env: {} });
}

async function compileCounter() {
  const source = "src/pipe/count/count-byte.wat";
  const parsed = (await loadWabt()).parseWat(source, readFileSync(source, "utf8"), { simd: true });
  parsed.validate();
  writeFileSync("dist/count-byte.wasm", parsed.toBinary({}).buffer);
}

/** `import` and `require` must reach one instance, or their bars would not know of each other. */
function writeModuleWrapper(name) {
  const names = Object.keys(require(`../dist/${name}.js`)).join(", ");
  writeFileSync(`dist/${name}.mjs`, `import library from "./${name}.js";\nexport const { ${names} } = library;\n`);
  writeFileSync(`dist/${name}.d.mts`, `export * from "./${name}.js";\n`);
}
