import { folder } from "./shell.js";

/** Hides koffi from the command, as on a system that it doesn't support. */
export const WITHOUT_KOFFI = {
  NODE_OPTIONS: `--require ${folder({
    "preload.cjs": `const Module = require("node:module");
      const load = Module._load;
      Module._load = (name, ...rest) => load(name.includes("koffi") ? "./missing" : name, ...rest);`,
  })}/preload.cjs`,
};

/**
 * Shell text that writes a file of over 4 MiB three times, the last two once the copy worker is ready for them.
 * The meter must run with `--log debug 2>log`.
 */
export function throughWorker(file) {
  return `{ cat ${file}; await_text 'worker is ready' log; cat ${file} ${file}; }`;
}

/** Shell text that reads 10 MB, the second half once the copy worker is ready. It too needs `--log debug 2>log`. */
export const READER_THROUGH_WORKER = "head -c 5000000; await_text 'worker is ready' log; head -c 5000000";
