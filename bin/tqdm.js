#!/usr/bin/env node
// Runs the bundled command. Compiling it is half of our start-up, so the build leaves V8's compiled form beside it.

// Without a listener, SIGUSR1 opens Node's debugger on a TCP port.
process.on("SIGUSR1", () => {});
// One that came while Node was starting has opened it already, and does so again in the event loop's first pass.
if (!/--inspect/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`)) {
  process._debugEnd?.();
  setImmediate(() => process._debugEnd?.());
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) require("./old-node.js");

const { closeSync, openSync, readFileSync, readSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

/** Eight, so that the compiled form stays aligned. */
const CHECKSUM_BYTES = 8;
// In Node, this saves loading node:module. In Bun, a module's constructor is another class.
const Module = process.versions.bun ? require("node:module") : module.constructor;
const dist = join(__dirname, "..", "dist");
const filename = join(dist, "cli.js");
// The compiled form suits only the Node that made it. Any other compiles the source.
const cacheFile = join(dist, `cli-${process.version}-${process.platform}-${process.arch}.cache`);
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: readCache() });
module.exports = { script, cacheFile, loadChecksum, CHECKSUM_BYTES };

// The files that only some jobs load require this one, and must be given this instance of it.
const command = Object.assign(new Module(filename), { loaded: true });
require.cache[filename] = command;
script.runInThisContext()(Module.createRequire(filename), dist, command.exports);

/** V8 crashes on a damaged compiled form, so the file begins with a checksum of the rest. */
function readCache() {
  try {
    const { memory, checksum } = loadChecksum();
    const fd = openSync(cacheFile);
    const length = readSync(fd, new Uint8Array(memory.buffer));
    closeSync(fd);
    const isWhole = new Int32Array(memory.buffer)[0] === checksum(CHECKSUM_BYTES, length);
    return isWhole ? new Uint8Array(memory.buffer, CHECKSUM_BYTES, length - CHECKSUM_BYTES) : undefined;
  } catch {
    return undefined;
  }
}

/** A loop in JavaScript would add 3 ms to the start, and so would loading node:zlib. */
function loadChecksum() {
  const code = new WebAssembly.Module(readFileSync(join(dist, "checksum.wasm")));
  return new WebAssembly.Instance(code).exports;
}
