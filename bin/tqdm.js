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

const dist = join(__dirname, "..", "dist");
const filename = join(dist, "cli.js");
// The compiled form suits only the Node that made it. Any other compiles the source.
const cacheFile = join(dist, `cli-${process.version}-${process.platform}-${process.arch}.cache`);
const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData: readCache() });

module.exports = { script, cacheFile };
script.runInThisContext()(require, dist, {});

/** V8 crashes on a damaged one, so the file holds it twice. Comparing the two costs far less than a checksum. */
function readCache() {
  try {
    const both = readFileSync(cacheFile);
    const first = both.subarray(0, both.length / 2);
    return first.equals(both.subarray(first.length)) ? first : undefined;
  } catch {
    return undefined;
  }
}
