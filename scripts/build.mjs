// Builds dist/: bundles for a quick start, ES module wrappers, type declarations and the WebAssembly modules.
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
/** What is required only once it is needed: by the library and the command, and by the library alone. */
const ON_DEMAND = ["display/files/page", "display/notebook-display", "progress/earlier/earlier-runs"];
const ON_DEMAND_IN_LIBRARY = [...ON_DEMAND, "api/pool/results"];
/** Each `NAME-worker.ts` becomes `tqdm-NAME-worker.js`. Those of the command stand alone, so that they start quickly. */
const COMMAND_WORKERS = ["pipe/copy/copy-worker", "pipe/totals/total-worker", "evidence/input/input-worker"];
const LIBRARY_WORKERS = ["runtime/painter-worker", "api/pool/pool-worker", "integrations/chat/chat-worker"];

rmSync("dist", { recursive: true, force: true });
await bundleLibrary();
await bundleForBrowsers();
for (const source of COMMAND_WORKERS)
  await bundle(byBasename([source], "tqdm-"), { codeSplitting: false, minify: !isForCoverage });
await bundleCommand();
for (const source of ["pipe/count/count-byte", "cli/checksum"]) await compileWebAssembly(source);
if (!isForCoverage) cacheCompiledCommand();
await writeDeclarations(PUBLIC);
for (const name of Object.keys(PUBLIC)) writeModuleWrapper(name);

function bundleLibrary() {
  // Saves 5 ms: what every program needs is one file, and index.js, which `import` scans for names, stays small.
  const core = {
    name: "core",
    test: /src.(?!index|integrations|api.pool.(?!map|options)|runtime.painter-worker|progress.earlier.(?!name)|display.(?:html|files.page|notebook-display))/,
  };
  // In a user's ES module bundle there is no `require` with which to load Node's own modules.
  const builtinsWithoutRequire = {
    name: "builtins-without-require",
    renderChunk: (code) => ({ code: code.replaceAll('require("node:', 'process.getBuiltinModule("node:'), map: null }),
  };
  const entries = { ...PUBLIC, ...byBasename(ON_DEMAND_IN_LIBRARY), ...byBasename(LIBRARY_WORKERS, "tqdm-") };
  return bundle(entries, { codeSplitting: { groups: [core] } }, [onDemand(""), builtinsWithoutRequire]);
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
  // bin/tqdm.js runs cli.js as a script, which is how it can use the compiled form.
  const aroundCore = (text) => (chunk) => (chunk.name === "cli" ? text : "");
  const output = {
    // What a plain copy needs is in cli.js. Each other job has files of its own.
    codeSplitting: { groups: [{ name: "cli", test: /src.cli.main/ }] },
    chunkFileNames: "cli-[name]-[hash].js",
    // Saves 4 ms.
    minify: !isForCoverage,
    // bin/tqdm.js reads it as latin1, which needs no decoding.
    charset: "ascii",
    dynamicImportInCjs: false,
    postBanner: aroundCore("(function (require, __dirname, exports) {"),
    postFooter: aroundCore("})"),
  };
  return bundle({ cli: "cli/main", ...byBasename(ON_DEMAND, "cli-") }, output, [onDemand("cli-")]);
}

/** Leaves each `require` of one of our own files in the bundle, so that the file loads only when that line runs. */
function onDemand(prefix) {
  return {
    name: "on-demand",
    resolveId: (source, _importer, { kind }) =>
      kind === "require-call" && source.startsWith(".")
        ? { id: `./${prefix}${basename(source)}`, external: true }
        : null,
  };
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
  // The second run starts from what the first has compiled.
  for (const display of ["bar", "lines"]) {
    const run = `
      process.argv = ["node", "tqdm", "--total", "2", "--display", "${display}"];
      const { script, cacheFile, loadChecksum, CHECKSUM_BYTES } = require("./bin/tqdm.js");
      process.on("exit", () => {
        const compiled = script.createCachedData();
        const { memory, checksum } = loadChecksum();
        const file = Buffer.from(memory.buffer, 0, CHECKSUM_BYTES + compiled.length);
        compiled.copy(file, CHECKSUM_BYTES);
        file.writeInt32LE(checksum(CHECKSUM_BYTES, file.length));
        require("node:fs").writeFileSync(cacheFile, file);
      });`;
    execFileSync(process.execPath, ["-e", run], { input: "a\nb\n", stdio: "pipe", env: {} });
  }
}

async function compileWebAssembly(source) {
  const path = `src/${source}.wat`;
  const parsed = (await loadWabt()).parseWat(path, readFileSync(path, "utf8"), { simd: true });
  parsed.validate();
  writeFileSync(`dist/${basename(source)}.wasm`, parsed.toBinary({}).buffer);
}

/** `import` and `require` must reach one instance, or their bars would not know of each other. */
function writeModuleWrapper(name) {
  const names = Object.keys(require(`../dist/${name}.js`)).join(", ");
  writeFileSync(`dist/${name}.mjs`, `import library from "./${name}.js";\nexport const { ${names} } = library;\n`);
  writeFileSync(`dist/${name}.d.mts`, `export * from "./${name}.js";\n`);
}
