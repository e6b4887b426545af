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
