// Builds dist/: bundles for a quick start, ES module wrappers, type declarations and the WebAssembly counter.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import loadWabt from "wabt";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const require = createRequire(import.meta.url);
const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/** Each public entry, and its source without the extension. */
const PUBLIC = Object.fromEntries(
  Object.keys(manifest.exports)
    .filter((path) => path !== "./package.json")
    .map((path) => (path === "." ? ["index", "index"] : [path.slice(2), `integrations/${path.slice(2)}`])),
);
const ON_DEMAND = {
  page: "display/files/page",
  "notebook-display": "display/notebook-display",
  results: "api/pool/results",
};
const WORKERS = {
  "copy-worker": "pipe/copy/copy-worker",
  "painter-worker": "api/helpers/painter-worker",
  "total-worker": "pipe/totals/total-worker",
  "pool-worker": "api/pool/pool-worker",
  "chat-worker": "integrations/chat/chat-worker",
};

rmSync("dist", { recursive: true, force: true });
// What the library and its integrations share is one file, since each file costs start-up time.
const core = {
  name: "core",
  test: /src.(?!index|integrations|api.pool.(?!map)|display.(?:html|files.page|notebook-display))/,
};
await bundle({ ...PUBLIC, ...ON_DEMAND }, { codeSplitting: { groups: [core] } }, [entriesOnDemand()]);
// The command and each worker stand alone: one file loads faster than several.
for (const [name, source] of Object.entries(WORKERS)) await bundle({ [name]: source }, { codeSplitting: false });
await bundle(
  { cli: "cli/main" },
  {
    codeSplitting: false,
    minify: true,
    dynamicImportInCjs: false,
    postBanner: "(function (require, __dirname, exports) {",
    postFooter: "})",
  },
  [builtinsOnDemand()],
);
await compileCounter();
cacheCompiledCommand();
writeFileSync("dist/commander.LICENSE", readFileSync("node_modules/commander/LICENSE"));
execFileSync(
  process.execPath,
  [require.resolve("typescript/bin/tsc"), "-d", "--emitDeclarationOnly", "--outDir", "dist/types"],
  {
    stdio: "inherit",
  },
);
for (const [name, source] of Object.entries(PUBLIC)) writeModuleWrapper(name, source);

function bundle(entries, output = {}, plugins = []) {
  const { dependencies, optionalDependencies, peerDependencies } = manifest;
  return build({
    input: Object.fromEntries(Object.entries(entries).map(([name, source]) => [name, `src/${source}.ts`])),
    platform: "node",
    external: Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies }),
    plugins: [withoutSubcommands(), asciiOnly(), ...plugins],
    transform: { target: "node20.19" },
    output: {
      dir: "dist",
      format: "cjs",
      strict: true,
      chunkFileNames: "[name]-[hash].js",
      comments: false,
      ...output,
    },
  });
}

/** The library requires some entries only once it needs them. Bundled, they would load with the rest. */
function entriesOnDemand() {
  return {
    name: "entries-on-demand",
    resolveId: (source, _importer, { kind }) =>
      kind === "require-call" && source.startsWith(".") ? { id: `./${basename(source)}`, external: true } : null,
  };
}

/** In one file, every import of Node's own modules would move to the top, even those of jobs that aren't run. */
function builtinsOnDemand() {
  return {
    name: "builtins-on-demand",
    resolveId: (source, _importer, { kind }) =>
      kind === "import-statement" && /^node:(?!fs$|path$)/.test(source) ? `\0${source}.cjs` : null,
    load: (id) => (id.startsWith("\0node:") ? `module.exports = require("${id.slice(1, -4)}");` : null),
  };
}

/** One other character makes V8 hold a whole file as two-byte text, which is slower to read and to parse. */
function asciiOnly() {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return {
    name: "ascii-only",
    generateBundle(_options, files) {
      for (const file of Object.values(files)) file.code = file.code.replace(/[^\0-\x7f]/g, escaped);
    },
  };
}

/** commander loads node:child_process for subcommands, which we have none of. That is a tenth of our start-up. */
function withoutSubcommands() {
  return {
    name: "without-subcommands",
    transform: (code, id) =>
      id.includes("commander") ? code.replace("require('node:child_process')", "undefined") : null,
  };
}

/** Saved after a real run, so that it holds the functions that a run calls. */
function cacheCompiledCommand() {
  const run = `
    process.argv = ["node", "tqdm", "--total", "2", "--display", "bar"];
    const { script, cacheFile } = require("./bin/tqdm.js");
    process.on("exit", () => require("node:fs").writeFileSync(cacheFile, script.createCachedData()));`;
  execFileSync(process.execPath, ["-e", run], { input: "a\nb\n", stdio: "pipe", env: {} });
}

async function compileCounter() {
  const source = "src/pipe/count/count-byte.wat";
  const parsed = (await loadWabt()).parseWat(source, readFileSync(source, "utf8"), { simd: true });
  parsed.validate();
  writeFileSync("dist/count-byte.wasm", parsed.toBinary({}).buffer);
}

/** `import` and `require` must reach one instance, or their bars would not know of each other. */
function writeModuleWrapper(name, source) {
  const names = Object.keys(require(`../dist/${name}.js`)).join(", ");
  // Node scans a CommonJS file for its exports before importing it, which for the whole bundle takes 60 ms.
  writeFileSync(`dist/${name}-door.js`, `exports.library = require("./${name}.js");\n`);
  writeFileSync(
    `dist/${name}.mjs`,
    `import door from "./${name}-door.js";\nexport const { ${names} } = door.library;\n`,
  );
  writeFileSync(`dist/${name}.d.mts`, `export * from "./types/${source}.js";\n`);
}
