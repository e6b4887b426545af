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

const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

/** Eight, so that the compiled form stays aligned. */
const CHECKSUM_BYTES = 8;
const dist = join(__dirname, "..", "dist");
const filename = join(dist, "cli.js");
// The compiled form suits only the Node that made it. Any other compiles the source.
const cacheFile = join(dist, `cli-${process.version}-${process.platform}-${process.arch}.cache`);
const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData: readCache() });

module.exports = { script, cacheFile, checksumOf };
script.runInThisContext()(require, dist, {});

/** V8 crashes on a damaged one, so the file begins with a checksum of the rest. */
function readCache() {
  try {
    const file = readFileSync(cacheFile);
    const compiled = file.subarray(CHECKSUM_BYTES);
    return file.readInt32LE() === checksumOf(compiled) ? compiled : undefined;
  } catch {
    return undefined;
  }
}

/** Loading node:zlib or node:crypto for this would take longer. The compiled form is a whole number of words. */
function checksumOf({ buffer, byteOffset, length }) {
  const words = new Int32Array(buffer, byteOffset, length >> 2);
  let sum = length;
  for (let at = 0, end = words.length; at < end; at++) sum = ((sum << 5) - sum + words[at]) | 0;
  return sum;
}
